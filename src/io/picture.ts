import { interpolateViridis } from 'd3-scale-chromatic';
import { range } from '../kernel/index.js';
import type { FieldData } from '../scene/simulation.js';
import { Canvas } from './canvas.js';
import { label } from './label.js';
import type { Segment } from './outline.js';

const shades = 252;
export const colors = { paper: shades, ink: shades + 1, solid: shades + 2, line: shades + 3 } as const;

export const palette: readonly number[][] = [
  ...range(shades).map((shade) =>
    [1, 3, 5].map((at) => parseInt(interpolateViridis(shade / (shades - 1)).slice(at, at + 2), 16)),
  ),
  [255, 255, 255],
  [30, 30, 30],
  [170, 170, 170],
  [230, 60, 50],
];

const [margin, barWidth, labelWidth, longestSide] = [14, 16, 96, 640];

/** Draws one field, frame after frame. In 3D it shows the middle plane in z; of a vector, the length. */
export class Painter {
  /** The colour bar's ends only ever move apart, so that an animation does not flicker. */
  lowest = Infinity;
  highest = -Infinity;

  /** `isSolid` takes a cell's coordinates. */
  constructor(
    private readonly cells: readonly number[],
    private readonly isSolid: (coordinates: readonly number[]) => boolean,
    private readonly timeUnit: string,
  ) {}

  paint(field: FieldData, time: number, outlines: readonly Segment[] = []): Canvas {
    const [columns, rows] = this.cells;
    const plane = this.plane(field);
    if (field.name.startsWith('fraction.') || field.name === 'solid') [this.lowest, this.highest] = [0, 1];
    else
      for (const value of plane)
        if (Number.isFinite(value))
          [this.lowest, this.highest] = [Math.min(this.lowest, value), Math.max(this.highest, value)];

    const zoom = longestSide / Math.max(columns, rows);
    const [width, height] = [columns, rows].map((count) => Math.max(8, Math.round(count * zoom)));
    const title = `${field.components > 1 ? `|${field.name}|` : field.name}${field.unit && ` (${field.unit})`}`.slice(
      0,
      48,
    );
    const top = 2 * margin + Canvas.textHeight;
    const [span, barHeight] = [Math.max(width, Canvas.textWidth(title) + 200), Math.max(height, 4 * Canvas.textHeight)];
    const canvas = new Canvas(span + 3 * margin + barWidth + labelWidth, top + barHeight + margin, colors.paper);

    const at = (x: number, y: number): number =>
      plane[Math.max(0, Math.min(rows - 1, y)) * columns + Math.max(0, Math.min(columns - 1, x))];
    for (let y = 0; y < height; y++) {
      const v = ((height - y - 0.5) * rows) / height - 0.5;
      for (let x = 0; x < width; x++) {
        const u = ((x + 0.5) * columns) / width - 0.5;
        const [i, j] = [Math.floor(u), Math.floor(v)];
        const [s, t] = [u - i, v - j];
        const smooth =
          (1 - t) * ((1 - s) * at(i, j) + s * at(i + 1, j)) + t * ((1 - s) * at(i, j + 1) + s * at(i + 1, j + 1));
        canvas.pixels[(top + y) * canvas.width + margin + x] = this.shade(
          Number.isNaN(smooth) ? at(Math.round(u), Math.round(v)) : smooth,
        );
      }
    }

    for (const [fromX, fromY, toX, toY] of outlines) {
      const dots = Math.min(2 * longestSide, Math.ceil(Math.hypot(toX - fromX, toY - fromY) * zoom));
      for (let dot = 0; dot <= dots; dot++) {
        const share = dots && dot / dots;
        const [x, y] = [fromX + share * (toX - fromX), rows - fromY - share * (toY - fromY)].map((value) =>
          Math.round(value * zoom),
        );
        if (x >= 0 && x <= width && y >= 0 && y <= height) canvas.fill(margin + x - 1, top + y - 1, 2, 2, colors.line);
      }
    }

    const clock = `t = ${label(time)}${this.timeUnit && ` ${this.timeUnit}`}`;
    canvas.write(title, margin, margin, colors.ink);
    canvas.write(clock, margin + span - Canvas.textWidth(clock), margin, colors.ink);
    const left = span + 2 * margin;
    for (let y = 0; y < barHeight; y++)
      canvas.fill(left, top + y, barWidth, 1, Math.round((1 - y / (barHeight - 1)) * (shades - 1)));
    for (const share of [0, 0.5, 1]) {
      const text = label(this.highest - share * (this.highest - this.lowest) || 0);
      canvas.write(text, left + barWidth + 6, top + Math.round(share * (barHeight - Canvas.textHeight)), colors.ink);
    }
    return canvas;
  }

  private shade(value: number): number {
    if (Number.isNaN(value)) return colors.solid;
    return Math.round(
      (shades - 1) * Math.max(0, Math.min(1, (value - this.lowest) / (this.highest - this.lowest) || 0)),
    );
  }

  /** NaN in solids. */
  private plane({ name, values, components }: FieldData): Float64Array {
    const [columns, rows, layers = 1] = this.cells;
    const z = Math.floor(layers / 2);
    return Float64Array.from({ length: columns * rows }, (_, cell) => {
      if (name !== 'solid' && this.isSolid([cell % columns, Math.floor(cell / columns), z])) return NaN;
      const first = (z * columns * rows + cell) * components;
      return components > 1 ? Math.hypot(...values.subarray(first, first + components)) : values[first];
    });
  }
}
