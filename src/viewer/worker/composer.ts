import type { BodyData } from '../../browser.js';
import { axesIn, thinnestAxis } from '../protocol.js';
import type { Lattice, Picture, Plane, Slice, Surface, View } from '../protocol.js';
import { FlowLines } from './flow-lines.js';
import { levelSet } from './level-set.js';
import { isFraction } from './source.js';
import type { Source, Values } from './source.js';

function scalarOf(values: Values, count: number, component?: number): Values {
  const components = values.length / count;
  if (components === 1) return values;
  const scalar = new Float32Array(count);
  for (let cell = 0; cell < count; cell++) {
    let square = 0;
    for (let part = 0; part < components; part++) square += values[cell * components + part] ** 2;
    scalar[cell] = component === undefined ? Math.sqrt(square) : values[cell * components + component];
  }
  return scalar;
}

function rangeOf(values: Values, closed?: Uint8Array): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (let cell = 0; cell < values.length; cell++) {
    const value = values[cell];
    if (closed?.[cell] || !Number.isFinite(value)) continue;
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return low <= high ? [low, high] : [0, 0];
}

function sliceOf(values: Values, cells: readonly number[], plane: Plane, closed?: Uint8Array): Slice {
  const strides = [1, cells[0], cells[0] * cells[1]];
  const axes = axesIn(plane);
  const [columns, rows] = axes.map((axis) => cells[axis]);
  const slice = {
    ...plane,
    axes,
    values: new Float32Array(columns * rows),
    solid: closed && new Uint8Array(columns * rows),
  };
  for (let row = 0, pixel = 0; row < rows; row++) {
    let cell = plane.index * strides[plane.axis] + row * strides[axes[1]];
    for (let column = 0; column < columns; column++, pixel++, cell += strides[axes[0]]) {
      slice.values[pixel] = values[cell];
      if (slice.solid) slice.solid[pixel] = closed![cell];
    }
  }
  return slice;
}

/** In cells. Points run on across periodic faces, so each element is drawn where its first corner belongs. */
export function placed({ points, elements }: BodyData, { cells, dx }: Lattice, periodic: readonly boolean[]): Surface {
  const axes = cells.length;
  const shiftOf = (point: number): number[] =>
    cells.map((size, axis) => (periodic[axis] ? size * Math.floor(points[point * axes + axis] / dx / size) : 0));
  const numbers = new Map<string, number>();
  const moved: number[] = [];
  const place = (point: number, shift: readonly number[]): number => {
    const key = `${point} ${shift}`;
    if (!numbers.has(key)) {
      numbers.set(key, numbers.size);
      moved.push(...shift.map((distance, axis) => points[point * axes + axis] / dx - distance));
    }
    return numbers.get(key)!;
  };
  const renumbered = elements.map((point, corner) => place(point, shiftOf(elements[corner - (corner % axes)])));
  if (!elements.length) for (let point = 0; point < points.length / axes; point++) place(point, shiftOf(point));
  return { kind: 'body', points: Float32Array.from(moved), elements: renumbered };
}

/** Reduces a source's fields to the little that the page draws. */
export class Composer {
  /** Moving a slice of a paused scene reads nothing again. */
  private fields = { step: -1, values: new Map<string, Values>() };
  private solids?: { closed?: Uint8Array; surfaces: Surface[] };

  constructor(private readonly source: Source) {}

  async picture(view: View): Promise<Picture> {
    const { description, instant, periodic } = this.source;
    const { cells, fields } = description;
    const solids = (this.solids ??= await this.findSolids());
    const closed = view.field === 'solid' ? undefined : solids.closed;
    const count = cells.reduce((product, size) => product * size);
    const scalar = view.field ? scalarOf(await this.field(view.field), count, view.component) : undefined;

    const surfaces = view.solids ? [...solids.surfaces] : [];
    const fluids = view.interfaces ? fields.filter(isFraction) : [];
    // The first fluid's surface is that of the others, which lead the list.
    for (const { name } of fluids.length > 1 ? fluids.toSpliced(1, 1) : fluids) {
      surfaces.push({ kind: 'interface', ...levelSet(await this.field(name), cells, 0.5, solids.closed) });
    }
    if (view.bodies) surfaces.push(...(await this.source.bodies()).map((body) => placed(body, description, periodic)));

    const lines = view.flow === 'none' ? undefined : new FlowLines(await this.field('velocity'), cells, solids.closed);
    const axis = thinnestAxis(cells);
    const seeded = view.planes.length ? view.planes : [{ axis, index: cells[axis] >> 1 }];
    return {
      ...instant,
      slices: scalar ? view.planes.map((plane) => sliceOf(scalar, cells, plane, closed)) : [],
      range: scalar ? rangeOf(scalar, closed) : [0, 0],
      flow: (view.flow === 'arrows' ? lines!.arrows(seeded) : lines?.streamlines(seeded)) ?? new Float32Array(),
      fastest: lines?.fastest ?? 0,
      surfaces,
    };
  }

  private async field(name: string): Promise<Values> {
    const { step } = this.source.instant;
    if (step !== this.fields.step) this.fields = { step, values: new Map() };
    const { values } = this.fields;
    if (!values.has(name)) values.set(name, await this.source.field(name));
    return values.get(name)!;
  }

  private async findSolids(): Promise<{ closed?: Uint8Array; surfaces: Surface[] }> {
    const { cells, fields } = this.source.description;
    const closed = Uint8Array.from(fields.some(({ name }) => name === 'solid') ? await this.field('solid') : []);
    if (!closed.includes(1)) return { surfaces: [] };
    return { closed, surfaces: cells.length === 3 ? [{ kind: 'solid', ...levelSet(closed, cells, 0.5) }] : [] };
  }
}
