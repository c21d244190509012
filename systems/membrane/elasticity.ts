import { cross, dot, math, minus, norm, range, sum } from '../../src/plugin/index.js';
import type { Expression, Scalar, Vector } from '../../src/plugin/index.js';
import { pieceFields, readPiece } from './pieces.js';
import type { Piece } from './pieces.js';
import { descend } from './potential.js';
import type { Potential } from './potential.js';
import type { Stencils, Tables } from './tables.js';

function law(name: string, tables: Tables, on: Stencils, energy: (piece: Piece) => Scalar): Potential {
  return {
    name: `membrane-${name}`,
    on,
    reads: pieceFields(tables, on),
    evaluate(row) {
      const piece = readPiece(row, tables, on);
      return descend(energy(piece), piece.corners.flat());
    },
  };
}

/** The first sum in Eq. 1 of Chimura, Yoshino and Murayama. */
export const springs = (tables: Tables): Potential =>
  law('stretching', tables, tables.elements, ({ corners: [a, b], rest: [length], material }) => {
    return math`0.5 * ${material('stretching')} / ${length} * (${norm(minus(b, a))} - ${length})^2`;
  });

/** λ₁² + λ₂² and λ₁² λ₂², for the principal stretches of a triangle. */
function invariants({ corners: [a, b, c], rest: [, uu, uv, vv] }: Piece): Expression[] {
  const [u, v] = [minus(b, a), minus(c, a)];
  const [first, mixed, second] = [dot(u, u), dot(u, v), dot(v, v)];
  return [
    math`${uu} * ${first} + 2 * ${uv} * ${mixed} + ${vv} * ${second}`,
    math`(${first} * ${second} - ${mixed}^2) * (${uu} * ${vv} - ${uv}^2)`,
  ];
}

/** A thin sheet of an incompressible neo-Hookean solid. */
export const neoHookean = (tables: Tables): Potential =>
  law('neo-hookean', tables, tables.elements, (piece) => {
    const [trace, determinant] = invariants(piece);
    return math`0.5 * ${piece.rest[0]} * ${piece.material('neoHookean')} * (${trace} + 1 / ${determinant} - 3)`;
  });

/** Skalak and others 1973. */
export const skalak = (tables: Tables): Potential =>
  law('skalak', tables, tables.elements, (piece) => {
    const [trace, determinant] = invariants(piece);
    const [first, second] = [math`${trace} - 2`, math`${determinant} - 1`];
    const density = math`${first}^2 + 2 * (${first} - ${second}) + ${piece.material('dilation')} * ${second}^2`;
    return math`0.25 * ${piece.rest[0]} * ${piece.material('skalak')} * ${density}`;
  });

/** tan(θ/2) for the angle by which a hinge turns: positive where the body is convex. */
export function halfAngleTangent([a, b, c, d]: readonly Vector[]): Expression {
  const edge = minus(b, a);
  const [u, v] = d ? [cross(edge, minus(c, a)), cross(minus(d, a), edge)] : [edge, minus(c, b)];
  const sine = d ? math`${norm(edge)} * ${dot(u, minus(a, d))}` : cross(u, v)[0];
  return math`${sine} / (sqrt(${dot(u, u)} * ${dot(v, v)}) + ${dot(u, v)})`;
}

/** The second sum in Eq. 1 of Chimura, Yoshino and Murayama, and its like on the edges of a mesh. */
export const bending = (tables: Tables): Potential =>
  law('bending', tables, tables.hinges!, ({ corners, rest: [stiffness, tangent], material }) => {
    return math`2 * ${material('bending')} * ${stiffness} * (${halfAngleTangent(corners)} - ${tangent})^2`;
  });

/** A dashpot beside each spring, or on each side of a triangle. Its force is minus the gradient of half its power. */
export function dashpot(tables: Tables): Potential {
  const { elements, points } = tables;
  return {
    name: 'membrane-dashpot',
    on: elements,
    reads: [...pieceFields(tables, elements), points.velocity],
    evaluate(row) {
      const { corners, rest, material } = readPiece(row, tables, elements);
      const velocities = row.read(elements.members).map((point) => row.gather(points.velocity, point));
      const flat = corners.length === 2;
      const squaredRates = range(flat ? 1 : 3).map((from) => {
        const to = (from + 1) % corners.length;
        const edge = minus(corners[to], corners[from]);
        const stretching = dot(edge, minus(velocities[to], velocities[from]));
        return math`${stretching}^2 / (${dot(edge, edge)} * ${flat ? math`${rest[0]}^2` : dot(edge, edge)})`;
      });
      // Three sides at 60° to each other hold 9/8 of the square of a strain along one axis.
      const halfPower = math`${flat ? 1 / 2 : 4 / 9} * ${material('damping')} * ${rest[0]} * ${sum(squaredRates)}`;
      return { ...descend(halfPower, velocities.flat()), energy: 0 };
    },
  };
}
