import { add, cross, dot, math, minus, multiply, norm, plus, range, repeat, scale } from '../../src/plugin/index.js';
import type { Context, Field, Row, Scalar, System, Vector } from '../../src/plugin/index.js';
import { pieceFields, readPiece } from './pieces.js';
import type { Piece } from './pieces.js';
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
