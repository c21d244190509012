import type { Side } from '../../components/index.js';
import type { Space } from './space.js';
import { Element } from './surface.js';
import type { Surface } from './surface.js';

/** The cosine of the contact angle, measured through the inside, at a place on a face. */
export type Wetting = (side: Side, place: readonly number[]) => number;

/** Young's pull along the wall on the corners that an element has on one face: all but the corner `free`. */
function wet(space: Space, element: Element, free: number, wetting: Wetting, pulls: Float64Array): void {
  const { dimensions } = space;
  const { corners, normal } = element;
  const [first, last] = [3 * ((free + 1) % dimensions), 3 * ((free + dimensions - 1) % dimensions)];
  for (let axis = 0; axis < dimensions; axis++) {
    const sign = space.faceOf(axis, corners[first + axis]);
    if (!sign || sign !== space.faceOf(axis, corners[last + axis])) continue;
    const place = space.grid.size.map((_, each) => (corners[first + each] + corners[last + each]) / 2);
    const length = Math.hypot(...place.map((middle, each) => middle - corners[first + each]));
    const share =
      (wetting({ axis, sign }, place) * (dimensions === 2 ? 1 : length)) / Math.sqrt(1 + 1e-12 - normal[axis] ** 2);
    for (const corner of new Set([first, last]))
      for (let each = 0; each < dimensions; each++) pulls[corner + each] += share * normal[each];
  }
}

/**
 * What the elements pull on each point with a tension of 1: minus the gradient of their area. Spread onto the grid,
 * it is F_L of Shin and Juric's (2009) Eq. 5. A face takes up the part of the pull that is normal to it.
 */
export function pullOf(space: Space, surface: Surface, wetting?: Wetting): Float64Array {
  const { dimensions } = space;
  const totals = new Float64Array(surface.points.length);
  const element = new Element(space, surface);
  const { corners, normal } = element;
  const pulls = new Float64Array(9);
  for (let index = 0; index < element.count; index++) {
    element.load(index);
    if (dimensions === 2) {
      pulls[3] = -(pulls[0] = -normal[1]);
      pulls[4] = -(pulls[1] = normal[0]);
    } else {
      for (let corner = 0; corner < 9; corner += 3) {
        const [next, last] = [(corner + 3) % 9, (corner + 6) % 9];
        const x = (corners[next] - corners[last]) / 2;
        const y = (corners[next + 1] - corners[last + 1]) / 2;
        const z = (corners[next + 2] - corners[last + 2]) / 2;
        pulls[corner] = normal[1] * z - normal[2] * y;
        pulls[corner + 1] = normal[2] * x - normal[0] * z;
        pulls[corner + 2] = normal[0] * y - normal[1] * x;
      }
    }
    if (wetting) for (let free = 0; free < dimensions; free++) wet(space, element, free, wetting, pulls);
    for (let corner = 0; corner < dimensions; corner++) {
      const at = 3 * surface.elements[dimensions * index + corner];
      for (let axis = 0; axis < dimensions; axis++)
        if (!space.faceOf(axis, corners[3 * corner + axis])) totals[at + axis] += pulls[3 * corner + axis];
    }
  }
  return totals;
}
