import type { FrontData } from '../../components/index.js';
import { range } from '../../src/plugin/index.js';
import type { Context, Field, Host, Mesh, Vector } from '../../src/plugin/index.js';
import { Space } from './space.js';
import { Element } from './surface.js';
import type { Surface } from './surface.js';

export function createFront({ world }: Context, name: string): FrontData {
  const [points, elements] = [world.createList(`${name} points`), world.createList(`${name} elements`)];
  return {
    name,
    points,
    elements,
    position: world.field({ name: 'position', shape: 'vector' }, points),
    corners: world.field({ name: 'corners', shape: 'vector', type: 'integer' }, elements),
    owner: world.field({ name: 'owner', shape: 'scalar', type: 'integer' }, elements),
  };
}

function interleave(arrays: readonly ArrayLike<number>[], target: Float64Array | Int32Array, width: number): void {
  arrays.forEach((values, component) => {
    for (let row = 0; row < values.length; row++) target[width * row + component] = values[row];
  });
}

/** Writes a field of a list from numbers that lie side by side, `width` for each row. */
export async function writeRows(host: Host, field: Field<Vector>, rows: ArrayLike<number>, width = 3): Promise<void> {
  (await host.write(field)).forEach((values, component) => {
    for (let row = 0; row < values.length; row++) values[row] = rows[width * row + component];
  });
}

export async function readSurface(host: Host, front: FrontData): Promise<Surface> {
  const dimensions = front.corners.components;
  const points = new Float64Array(3 * front.points.count).fill(0.5);
  const elements = new Int32Array(dimensions * front.elements.count);
  interleave(await host.read(front.position), points, 3);
  interleave(await host.read(front.corners), elements, dimensions);
  return { points, elements };
}

/** `ownerAt` is given each element's centre. */
export async function writeSurface(
  host: Host,
  front: FrontData,
  space: Space,
  surface: Surface,
  ownerAt: (center: Float64Array) => number,
): Promise<void> {
  const element = new Element(space, surface);
  await host.resize(front.points, surface.points.length / 3);
  await host.resize(front.elements, element.count);
  await writeRows(host, front.position, surface.points);
  await writeRows(host, front.corners, surface.elements, space.dimensions);
  const [owners] = await host.write(front.owner);
  for (let index = 0; index < element.count; index++) {
    element.load(index);
    owners[index] = ownerAt(element.center);
  }
}

/** One entity's elements, each whole and inside the domain: points on a periodic face appear on both sides. */
export async function meshOf({ grid }: Context, host: Host, front: FrontData, owner: number): Promise<Mesh> {
  const surface = await readSurface(host, front);
  const [owners] = await host.read(front.owner);
  const element = new Element(new Space(grid), surface);
  const axes = range(grid.dimensions);
  const numbers = new Map<number, number>();
  const points: number[] = [];
  const elements: number[] = [];
  for (let index = 0; index < element.count; index++) {
    if (owners[index] !== owner) continue;
    element.load(index);
    const laps = axes.map((axis) => (grid.periodic[axis] ? Math.floor(element.center[axis] / grid.size[axis]) : 0));
    for (const corner of axes) {
      const point = surface.elements[grid.dimensions * index + corner];
      const place = axes.map((axis) => element.corners[3 * corner + axis] - laps[axis] * grid.size[axis]);
      const key = place.reduce((partial, value, axis) => 2 * partial + Number(2 * value > grid.size[axis]), point);
      if (!numbers.has(key)) numbers.set(key, points.push(...place) / grid.dimensions - 1);
      elements.push(numbers.get(key)!);
    }
  }
  return { points: Float64Array.from(points), elements: Int32Array.from(elements) };
}
