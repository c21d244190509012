import { add, math, multiply, plus, repeat, scale } from '../../src/plugin/index.js';
import type { Expression, Row, System } from '../../src/plugin/index.js';
import type { Property } from './material.js';
import type { Potential } from './potential.js';
import type { Stencils, Tables } from './tables.js';

/** One element or hinge, as a law sees it. */
export interface Piece {
  readonly corners: readonly Expression[][];
  readonly rest: readonly Expression[];
  readonly body: Expression;
  material(name: Property): Expression;
}

export function readPiece(row: Row, { points, bodies }: Tables, on: Stencils): Piece {
  const body = row.read(on.body);
  return {
    corners: row.read(on.members).map((point) => row.gather(points.position, point)),
    rest: row.read(on.rest),
    body,
    material: (name) => row.gather(bodies.material[name], body),
  };
}

/** The fields that `readPiece` reads. */
export const pieceFields = ({ points, bodies }: Tables, on: Stencils): Potential['reads'] => [
  ...[on.body, on.members, on.rest, points.position],
  ...Object.values(bodies.material),
];

/** Gives each point the forces on its corners, and its part of the force on its body. */
export function collectForces({ points, elements, hinges, bodies }: Tables, onBodies: boolean): System {
  const stencils = [elements, hinges ?? []].flat();
  return {
    name: points.opener,
    kind: 'list',
    phase: 'refresh',
    over: points.list,
    reads: [
      ...[points.body, bodies.force, bodies.rows],
      ...stencils.flatMap(({ incident, incidence, force }) => [incident, incidence, force]),
    ],
    writes: [points.force],
    kernel(row) {
      const body = row.read(points.body);
      let total = scale(onBodies ? math`1 / ${row.gather(bodies.rows, body)[1]}` : 0, row.gather(bodies.force, body));
      for (const { incident, incidence, force } of stencils) {
        total = repeat(row.read(incident), total, (turn, partial) => {
          const [stencil, component] = row.gather(incidence, add(row.index, multiply(turn, points.list.size)));
          return plus(
            partial,
            partial.map((_, axis) => row.gatherComponent(force, stencil, add(component, axis))),
          );
        });
      }
      row.write(points.force, total);
    },
  };
}
