import { NearestPoint } from '../../src/plugin/index.js';
import { settleSigns } from './sign.js';
import { ghostLayers } from './space.js';
import type { Space } from './space.js';
import { areaVectors, Element } from './surface.js';
import type { Surface } from './surface.js';

/** Cells further than this from the front have ± this distance. */
const bandWidth = 2.5;

/** The cosine of 10°. At steeper angles to a wall, a front is taken to meet it. */
const flatness = 0.985;
/** The cells round this many neighbouring elements fit in the cache. */
const batchSize = 2 ** 14;

/** The vector distance function in a band round a front (Shin and Juric 2009, §2.2). Its arrays are by cell index. */
export class DistanceFunction {
  /** Negative inside. */
  readonly values: Float64Array;
  /** The nearest element, in the band; −1 outside it. */
  readonly nearest: Int32Array;
  /** The indices of the band's cells, ghosts included. */
  cells: number[] = [];
  /** Their centres, each on the same side of a periodic face as its nearest element. */
  readonly centers: number[] = [];
  /** For each of them, the nearest point of the front as three weights of that element's corners. */
  weights = new Float64Array(0);
  private readonly squares: Float64Array;
  private readonly slots: Int32Array;
  private readonly point: NearestPoint;

  constructor(readonly space: Space) {
    this.values = new Float64Array(space.length);
    this.squares = new Float64Array(space.length).fill(bandWidth ** 2);
    this.nearest = new Int32Array(space.length).fill(-1);
    this.slots = new Int32Array(space.length);
    this.point = new NearestPoint(space.dimensions);
  }

  /** `filled` tells on which side everything lies when there are no elements. */
  measure(surface: Surface, filled: boolean): this {
    const { space, values, squares, nearest } = this;
    for (const cell of this.cells) {
      squares[cell] = bandWidth ** 2;
      nearest[cell] = -1;
    }
    this.cells = [];
    this.centers.length = 0;
    values.fill(filled ? -bandWidth : bandWidth);
    const element = new Element(space, surface);
    if (!element.count) return this;
    // In a scattered order, most cells soon know a near element, and so can dismiss the others cheaply.
    for (let first = 0; first < element.count; first += batchSize) {
      const end = Math.min(first + batchSize, element.count);
      for (let start = 0; start < 16; start++)
        for (let index = first + ((start * 7) % 16); index < end; index += 16) this.sweep(element, index);
    }
    const beyondRim = this.orient(surface, element);
    settleSigns(space, values, bandWidth);
    for (const [cell, height] of beyondRim) values[cell] = height;
    return this;
  }

  /**
   * Where the front lies flat within half a cell of a wall, gives the ghost cells their mirror images' values. The film under it then
   * closes like one between two drops.
   */
  mirrorFilms(surface: Surface, isWall: (axis: number, sign: number) => boolean): void {
    const { space, centers, values } = this;
    const element = new Element(space, surface);
    this.cells.forEach((cell, slot) => {
      for (let axis = 0; axis < space.dimensions; axis++) {
        const center = centers[3 * slot + axis];
        const sign = space.faceOf(axis, center);
        if (!sign || !isWall(axis, sign)) continue;
        element.load(this.nearest[cell]);
        const depth = sign > 0 ? center - space.size[axis] : center;
        const film = Math.abs(values[cell]) - Math.abs(depth);
        if (Math.abs(element.normal[axis]) > flatness && film < 0.5)
          values[cell] = values[cell - 2 * depth * space.strides[axis]];
      }
    });
  }

  private sweep(element: Element, index: number): void {
    const { space, squares, nearest, point, centers, slots } = this;
    element.load(index);
    const { corners, center, normal } = element;
    let radius = 0;
    for (let corner = 0; corner < 3 * space.dimensions; corner += 3) {
      const [x, y, z] = [corners[corner] - center[0], corners[corner + 1] - center[1], corners[corner + 2] - center[2]];
      radius = Math.max(radius, Math.sqrt(x * x + y * y + z * z));
    }
    // The watchdog reports a run that has blown up; until it looks, such elements must cost nothing.
    if (!(radius < 16)) return;
    const reach = radius + bandWidth;
    const lastZ = this.last(2, center[2] + reach);
    for (let k = this.first(2, center[2] - reach); k <= lastZ; k++) {
      const dz = k + 0.5 - center[2];
      const reachY = Math.sqrt(reach * reach - dz * dz);
      const lastY = this.last(1, center[1] + reachY);
      for (let j = this.first(1, center[1] - reachY); j <= lastY; j++) {
        const dy = j + 0.5 - center[1];
        const across = dy * dy + dz * dz;
        const reachX = Math.sqrt(reach * reach - across);
        const lastX = this.last(0, center[0] + reachX);
        const row = space.origin + space.offset(2, k) + space.offset(1, j);
        for (let i = this.first(0, center[0] - reachX); i <= lastX; i++) {
          const cell = row + space.offset(0, i);
          const dx = i + 0.5 - center[0];
          // The element lies within a disc, whose distance is a lower bound.
          const height = (dx * normal[0] + dy * normal[1] + dz * normal[2]) ** 2;
          const room = squares[cell] - height;
          if (room <= 0) continue;
          const beyond = dx * dx + across - height - radius * radius - room;
          if (beyond > 0 && beyond * beyond > 4 * radius * radius * room) continue;
          const square = point.find(corners, i + 0.5, j + 0.5, k + 0.5);
          if (square >= squares[cell]) continue;
          if (nearest[cell] < 0) slots[cell] = 3 * (this.cells.push(cell) - 1);
          squares[cell] = square;
          nearest[cell] = index;
          centers[slots[cell]] = i + 0.5;
          centers[slots[cell] + 1] = j + 0.5;
          centers[slots[cell] + 2] = k + 0.5;
        }
      }
    }
  }

  private first(axis: number, coordinate: number): number {
    if (axis >= this.space.dimensions) return 0;
    const cell = Math.ceil(coordinate - 0.5);
    return this.space.periodic[axis] ? cell : Math.max(cell, -ghostLayers);
  }

  private last(axis: number, coordinate: number): number {
    if (axis >= this.space.dimensions) return 0;
    const cell = Math.floor(coordinate - 0.5);
    return this.space.periodic[axis] ? cell : Math.min(cell, this.space.size[axis] + ghostLayers - 1);
  }

  /**
   * Signs the distances by the normals of all elements that meet at the nearest point (Eq. 10). Where that point is
   * on the rim that a face cuts, it returns the height above the tangent plane, which carries the front straight on.
   */
  private orient(surface: Surface, element: Element): [cell: number, height: number][] {
    const { space, cells, centers, point } = this;
    const { dimensions } = space;
    const normals = areaVectors(space, surface);
    const normal = new Float64Array(3);
    const beyondRim: [number, number][] = [];
    this.weights = new Float64Array(3 * cells.length);
    for (let slot = 0; slot < cells.length; slot++) {
      const cell = cells[slot];
      const index = this.nearest[cell];
      element.load(index);
      const square = point.find(element.corners, centers[3 * slot], centers[3 * slot + 1], centers[3 * slot + 2]);
      normal[0] = normal[1] = normal[2] = 0;
      let onRim = true;
      for (let corner = 0; corner < dimensions; corner++) {
        const weight = (this.weights[3 * slot + corner] = point.weights[corner]);
        const at = 3 * surface.elements[dimensions * index + corner];
        let faces = 0;
        for (let axis = 0; axis < dimensions; axis++) {
          normal[axis] += weight * normals[at + axis];
          faces |= space.faceOf(axis, surface.points[at + axis]);
        }
        if (weight > 1e-9 && !faces) onRim = false;
      }
      const height = normal[0] * point.gap[0] + normal[1] * point.gap[1] + normal[2] * point.gap[2];
      this.values[cell] = height < 0 ? -Math.sqrt(square) : Math.sqrt(square);
      if (onRim && height) beyondRim.push([cell, height / Math.hypot(normal[0], normal[1], normal[2])]);
    }
    return beyondRim;
  }
}
