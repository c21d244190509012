import { evaluator, Parameter, range } from '../../src/plugin/index.js';
import type { Point } from '../../src/plugin/index.js';
import { difference, inner, separation } from '../host/vectors.js';
import { halfAngleTangent } from './elasticity.js';
import { restRatio } from './material.js';
import type { Skin } from './material.js';
import { areaVector, areasOf, cornersOf, hingesOf } from './mesh/surface.js';

/** The rows that one body gives to a table of stencils. */
export interface RestRows {
  readonly members: readonly (readonly number[])[];
  readonly rest: readonly (readonly number[])[];
}

export function restingElements(skin: Skin): RestRows {
  const { surface } = skin;
  const ratio = restRatio(skin);
  const rest = areasOf(surface).map((area, element) => {
    const [a, b, c] = cornersOf(surface, surface.elements[element]);
    if (!c) return [ratio * area];
    const [u, v] = [difference(b, a), difference(c, a)];
    return [ratio * area, ...[inner(v, v), -inner(u, v), inner(u, u)].map((part) => part / (4 * ratio * area ** 2))];
  });
  return { members: surface.elements, rest };
}

/** With these, a surface that is bent about one axis has the energy ½ B κ² for each unit of its area. */
function hingeStiffness([a, b, c, d]: readonly Point[], ratio: number): number {
  if (!d) return 2 / (ratio * (separation(a, b) + separation(b, c)));
  return separation(a, b) ** 2 / (Math.hypot(...areaVector([a, b, c])) + Math.hypot(...areaVector([b, a, d])));
}

export function restingHinges(skin: Skin): RestRows {
  const { surface, data } = skin;
  const members = data.bending ? hingesOf(surface) : [];
  const axes = surface.points[0].length;
  const places = range(axes + 1).map(() => range(axes).map(() => new Parameter(0)));
  const tangent = evaluator([halfAngleTangent(places)]);
  const ratio = restRatio(skin);
  const rest = members.map((hinge) => {
    const corners = cornersOf(surface, hinge);
    places.forEach((place, corner) => place.forEach((part, axis) => (part.value = corners[corner][axis])));
    return [hingeStiffness(corners, ratio), data.restCurvature === 'initial' ? tangent()[0] : 0];
  });
  return { members, rest };
}

/** The area at rest that each point stands for. */
export function sharesOf(skin: Skin): number[] {
  const { points, elements } = skin.surface;
  const shares = points.map(() => 0);
  const ratio = restRatio(skin);
  areasOf(skin.surface).forEach((area, element) => {
    for (const point of elements[element]) shares[point] += (ratio * area) / elements[element].length;
  });
  return shares;
}
