import {
  add,
  cross,
  dot,
  math,
  minus,
  multiply,
  norm,
  Parameter,
  plus,
  range,
  repeat,
  scale,
} from '../../src/plugin/index.js';
import type { Context, Field, Row, Scalar, System, Vector } from '../../src/plugin/index.js';
import { pieceFields, readPiece } from './elasticity.js';
import type { Piece } from './elasticity.js';
import { descend } from './potential.js';
import type { Potential } from './potential.js';
import { columnsOn } from './tables.js';
import type { Tables } from './tables.js';

/** The area or the volume of a body, as a sum over its elements. */
export interface Measure {
  readonly name: 'area' | 'volume';
  /** On the elements, and on the bodies. */
  readonly part: Field<Scalar>;
  readonly total: Field<Scalar>;
  of(row: Row, piece: Piece): Scalar;
}

export function areaMeasure({ world }: Context, { elements, bodies }: Tables): Measure {
  const [part, total] = [elements, bodies].map(({ list }) => columnsOn(world, list)('area', 'scalar'));
  const of: Measure['of'] = (_, { corners: [a, b, c] }) =>
    c ? multiply(0.5, norm(cross(minus(b, a), minus(c, a)))) : norm(minus(b, a));
  return { name: 'area', part, total, of };
}

export function volumeMeasure({ world }: Context, { points, elements, bodies }: Tables): Measure {
  const of: Measure['of'] = (row, { corners: [a, b, c], body }) => {
    // Any apex gives the same sum; one on the body keeps the digits.
    const height = minus(a, row.gather(points.position, row.gather(bodies.rows, body)[0]));
    return c
      ? multiply(1 / 6, dot(height, cross(minus(b, a), minus(c, a))))
      : multiply(0.5, cross(height, minus(b, a))[0]);
  };
  return { name: 'volume', part: columnsOn(world, elements.list)('volume', 'scalar'), total: bodies.volume, of };
}

export function measureElements(tables: Tables, measures: readonly Measure[]): System {
  const { elements, bodies } = tables;
  return {
    name: 'membrane-measures',
    kind: 'list',
    phase: 'refresh',
    over: elements.list,
    reads: [...pieceFields(tables, elements), bodies.rows],
    writes: measures.map(({ part }) => part),
    kernel(row) {
      for (const { part, of } of measures) row.write(part, of(row, readPiece(row, tables, elements)));
    },
  };
}

export function totalBodies({ points, bodies }: Tables, measures: readonly Measure[]): System {
  return {
    name: bodies.opener,
    kind: 'list',
    phase: 'refresh',
    over: bodies.list,
    reads: [bodies.rows, points.position, ...measures.map(({ part }) => part)],
    writes: [bodies.center, bodies.force, ...measures.map(({ total }) => total)],
    kernel(row) {
      const [firstPoint, pointCount, firstElement, elementCount] = row.read(bodies.rows);
      const origin = row.gather(points.position, firstPoint);
      const zeros = (count: number): Vector => range(count).map(() => 0);
      const offsets = repeat(pointCount, zeros(origin.length), (point, sum) =>
        plus(sum, minus(row.gather(points.position, add(firstPoint, point)), origin)),
      );
      const totals = repeat(elementCount, zeros(measures.length), (element, sum) =>
        plus(
          sum,
          measures.map(({ part }) => row.gather(part, add(firstElement, element))),
        ),
      );
      row.write(bodies.center, plus(origin, scale(math`1 / ${pointCount}`, offsets)));
      row.write(bodies.force, zeros(origin.length));
      measures.forEach(({ total }, index) => row.write(total, totals[index]));
    },
  };
}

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
