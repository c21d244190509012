import { math, minus, Parameter, scale } from '../../src/plugin/index.js';
import type { Context, Field, System, Vector } from '../../src/plugin/index.js';
import type { Measure } from './measures.js';
import { pieceFields, readPiece } from './pieces.js';
import { descend } from './potential.js';
import type { Potential } from './potential.js';
import type { Tables } from './tables.js';

/** The energy ½ k (M − M₀)² / M₀ of a body's whole area or volume M. */
export function constraint(tables: Tables, { name, total, of }: Measure): Potential {
  const { elements, bodies } = tables;
  return {
    name: `membrane-${name}`,
    on: elements,
    reads: [...pieceFields(tables, elements), bodies.rows, total],
    evaluate(row) {
      const piece = readPiece(row, tables, elements);
      const [modulus, rest] = [
        piece.material(`${name}Modulus`),
        piece.material(name === 'area' ? 'restArea' : 'restVolume'),
      ];
      const strain = math`${row.gather(total, piece.body)} / ${rest} - 1`;
      return {
        force: descend(math`${modulus} * ${strain} * ${of(row, piece)}`, piece.corners.flat()).force,
        energy: math`0.5 * ${modulus} * ${strain}^2 * ${rest} * ${piece.rest[0]} / ${piece.material('restArea')}`,
      };
    },
  };
}

/** The share of a volume's error that each step takes back. */
const correctionRate = 0.5;

/**
 * The interpolated velocity is not quite free of divergence, so a body under pressure leaks. Scaling it about its centre
 * makes up for that without a force, which would take the load off the fluid.
 */
export function holdVolume({ points, bodies }: Tables, remainder: Field<Vector>): System {
  const { holdsVolume, restVolume } = bodies.material;
  return {
    name: 'membrane-volume-correction',
    kind: 'list',
    phase: 'advect',
    over: points.list,
    after: ['membrane-interpolation'],
    before: ['membrane-advection'],
    reads: [points.body, points.position, bodies.center, bodies.volume, holdsVolume, restVolume],
    adds: [remainder],
    kernel(row) {
      const body = row.read(points.body);
      const arm = minus(row.read(points.position), row.gather(bodies.center, body));
      const shortfall = math`1 - ${row.gather(bodies.volume, body)} / ${row.gather(restVolume, body)}`;
      row.add(
        remainder,
        scale(math`${correctionRate / arm.length} * ${row.gather(holdsVolume, body)} * ${shortfall}`, arm),
      );
    },
  };
}

/** Moves a body whose centre has passed a periodic face back by a period, all in one piece. */
export function wrapBodies({ grid }: Context, { points, bodies }: Tables): System {
  return {
    name: 'membrane-wrapping',
    kind: 'list',
    phase: 'advect',
    over: points.list,
    after: ['membrane-advection'],
    reads: [points.body, bodies.center],
    adds: [points.position],
    kernel(row) {
      const shift = row.gather(bodies.center, row.read(points.body)).map((value, axis) => {
        const side = new Parameter(grid.size[axis]);
        return grid.periodic[axis] ? math`-${side} * floor(${value} * (1 / ${side}))` : 0;
      });
      row.add(points.position, shift);
    },
  };
}
