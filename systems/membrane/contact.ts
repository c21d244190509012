import { add, math, multiply, repeat, sum } from '../../src/plugin/index.js';
import type { Row, System } from '../../src/plugin/index.js';
import { repulsion } from './interaction.js';
import type { Interaction } from './interaction.js';
import type { Measure } from './measures.js';
import { pieceFields, readPiece } from './pieces.js';
import { descend, forceSystem } from './potential.js';
import type { Potential } from './potential.js';
import type { Setting } from './setting.js';
import { columnsOn } from './tables.js';

/**
 * The repulsion, counted by present area instead of area at rest. Its energy then depends on the shapes alone, so it pushes
 * no point along its membrane. Otherwise it would clear the points of a soft membrane from where two fills press together.
 */
export function repulsionByArea(setting: Setting, area: Measure): Interaction {
  const { context, tables } = setting;
  const { points, elements } = tables;
  const corners = elements.members.components;
  const [extent, tension] = ['extent', 'contact tension'].map((name) =>
    columnsOn(context.world, points.list)(name, 'scalar'),
  );
  const { systems, potential } = repulsion(setting, extent);
  const onPoints = { kind: 'list', phase: 'refresh', over: points.list } as const;
  const measure: System = {
    ...onPoints,
    name: 'membrane-extents',
    reads: [elements.incident, elements.incidence, area.part],
    writes: [extent],
    kernel(row: Row) {
      const [total] = repeat(row.read(elements.incident), [0], (turn, [partial]) => {
        const [element] = row.gather(elements.incidence, add(row.index, multiply(turn, points.list.size)));
        return [add(partial, row.gather(area.part, element))];
      });
      row.write(extent, multiply(1 / corners, total));
    },
  };
  // The derivative of the pairs' energy by a point's extent.
  const differentiate: System = {
    ...onPoints,
    name: 'membrane-contact-tension',
    reads: potential.reads,
    writes: [tension],
    kernel: (row: Row) => row.write(tension, math`2 * ${potential.evaluate(row).energy} / ${row.read(extent)}`),
  };
  const pull: Potential = {
    name: 'membrane-contact',
    on: elements,
    reads: [...pieceFields(tables, elements), tension],
    evaluate(row) {
      const piece = readPiece(row, tables, elements);
      const total = sum(row.read(elements.members).map((point) => row.gather(tension, point)));
      return descend(math`${total} * ${1 / corners} * ${area.of(row, piece)}`, piece.corners.flat());
    },
  };
  return { systems: [measure, ...systems, differentiate, forceSystem(pull)], potential };
}
