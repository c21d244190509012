import { reachable } from '../kernel/expression.js';
import type { Expression, Scalar } from '../kernel/index.js';
import { simplifier } from '../kernel/simplify.js';
import { firstForeignIndex, Grid } from './domain.js';
import type { List } from './domain.js';
import { quote, SystemError } from './errors.js';
import { Field } from './field.js';
import { nameOf } from './fusion.js';
import type { Sweep } from './fusion.js';
import type { Requests } from './requests.js';
import type { Workshop } from './transfer.js';

// The inspector of Saltz and others (1991): a boundary kernel's indices never change, so one run of them alone shows
// which numbers it needs from other ranks, and which it writes for them.

/** A gather or a scatter on a grid that ranks share. */
export interface Touch {
  readonly field: Field;
  readonly index: Expression;
  readonly component: Scalar;
  readonly use: 'gather' | 'scatter' | 'accumulate';
}

export const isSplit = ({ domain }: Field): boolean => domain instanceof Grid && domain.split;

export function touchesOf({ trace, lowered }: Sweep): Touch[] {
  const simplify = simplifier(lowered.program.precision);
  const uses = [
    ...lowered.loads.map((place) => ({ place, use: 'gather' as const })),
    ...trace.stores.map(({ place, accumulate }) => ({
      place,
      use: accumulate ? ('accumulate' as const) : ('scatter' as const),
    })),
  ];
  return uses.flatMap(({ place, use }) => {
    const field = place.detail.source as Field;
    if (place.operation !== 'gather' || !isSplit(field)) return [];
    const [index, component] = place.operands.map(simplify);
    return { field, index, component: component ?? place.detail.component, use };
  });
}

/** What the places of these touches depend on. */
export const inputsOf = (touches: readonly Touch[]): Expression[] =>
  reachable(touches.flatMap(({ index, component }) => (typeof component === 'number' ? index : [index, component])));

/** `grid.owns`, by index, and quick enough for every link of a porous medium. */
function ownership(grid: Grid): (index: number) => boolean {
  const [first, [width, height, depth = 1], [, up, back = grid.length]] = [
    grid.index(grid.block.first),
    grid.block.size,
    grid.strides,
  ];
  return (index) => {
    const offset = index - first;
    return offset >= 0 && offset < depth * back && offset % back < height * up && (offset % back) % up < width;
  };
}

/** Finds the numbers that belong to other ranks among those that these touches, all of one field, reach. */
export async function inspect(
  workshop: Workshop,
  sweep: Sweep,
  touches: readonly Touch[],
  streamed: boolean,
  requests: Requests,
): Promise<void> {
  const { host } = workshop;
  const [{ field }] = touches;
  const [grid, list] = [field.domain as Grid, sweep.domain as List];
  const refuse = (cause: string): never => {
    throw new SystemError(`System ${quote(nameOf(sweep))} cannot run on several ranks: ${cause}.`);
  };
  for (const source of new Set(inputsOf(touches).flatMap(({ detail }) => (detail.source as Field) ?? []))) {
    if (source.type === 'integer' && (await host.read(source)).some((part) => part.some((i) => i <= firstForeignIndex)))
      refuse(`a row of ${quote(list.name)} names a cell of another rank. Add a row only where grid.owns its cell`);
  }

  const columns = [...new Set(touches.flatMap(({ index, component }) => [index, component]))];
  const found = new Field({ name: 'places', shape: columns.length, type: 'integer', lifetime: 'derived' }, list, 0);
  const evaluate = await workshop.compile({
    kind: 'list',
    name: nameOf(sweep),
    over: list,
    writes: [found],
    kernel: (row) => row.write(found, columns),
  });
  await evaluate();
  const values = await host.read(found);

  const isOwn = ownership(grid);
  const directions = streamed ? field.velocities!.directions : [];
  const steps = directions.map(({ c }) => grid.distance(c));
  const seen = new Set<number>();
  for (const touch of touches) {
    const [indices, components] = [touch.index, touch.component].map((column) => values[columns.indexOf(column)]);
    for (let row = 0; row < list.count; row++) {
      const [index, component] = [indices[row], components[row]];
      // A population in a closed cell is on the rank of the cell that it streamed from.
      const arrived = streamed && !grid.isOpen(index);
      if (isOwn(arrived ? index - steps[component] : index)) continue;
      const shift = arrived ? directions[component].c : undefined;
      const source = grid.wrap(grid.coordinatesOf(index).map((value, axis) => value - (shift?.[axis] ?? 0)));
      const owner = grid.ownerOf(source);
      const key = index * field.components + component;
      if (owner === grid.ranks.rank || seen.has(key)) continue;
      if (touch.use === 'accumulate') refuse("it accumulates in another rank's cell. Give each cell a row of its own");
      seen.add(key);
      requests.add(index, component, owner, shift ? source.map((value, axis) => value + shift[axis]) : source);
    }
  }
  workshop.drop(found);
}
