import { range } from '../node.js';
import type { Simulation } from '../node.js';
import { mean, total } from './statistics.js';

export type Values = Float32Array | Float64Array;

export const valuesOf = async (simulation: Simulation, name: string): Promise<Values> =>
  (await simulation.field(name)).values;

export function greatestSpeed(velocity: ArrayLike<number>, axes: number): number {
  const speedAt = (cell: number): number => Math.hypot(...range(axes).map((axis) => velocity[axes * cell + axis]));
  return range(velocity.length / axes).reduce((most, cell) => Math.max(most, speedAt(cell)), 0);
}

export const topSpeed = async (simulation: Simulation): Promise<number> =>
  greatestSpeed(await valuesOf(simulation, 'velocity'), simulation.units.axes);

/** Of the disc or the sphere with this volume. */
export const radiusOf = (volume: number, axes: number): number =>
  (volume / (axes === 2 ? Math.PI : (4 * Math.PI) / 3)) ** (1 / axes);

/** Where a line of cells first passes ½, in cells from the start of the first. */
export function crossing(line: ArrayLike<number>): number {
  const next = range(line.length).find((cell) => line[cell] > 0.5 !== line[0] > 0.5);
  return next ? next - 0.5 + (line[next - 1] - 0.5) / (line[next - 1] - line[next]) : NaN;
}

/** Of half a cosine wave on a fluid that lies below it, in cells. */
export async function waveAmplitude(simulation: Simulation, fluid: string): Promise<number> {
  const [columns] = simulation.world.grid.size;
  const fraction = await valuesOf(simulation, `fraction.${fluid}`);
  const weights = range(columns).map((column) => (2 / columns) * Math.cos((Math.PI * (column + 0.5)) / columns));
  return total(Array.from(fraction, (value, cell) => value * weights[cell % columns]));
}

/** The jump in pressure times the radius of a 2D drop, of which the domain holds this share. */
export async function laplaceTension(simulation: Simulation, fluid: string, share = 1): Promise<number> {
  const [pressure, fraction] = [
    await valuesOf(simulation, 'pressure'),
    await valuesOf(simulation, `fraction.${fluid}`),
  ];
  const [inside, outside] = [1, 0].map((bulk) =>
    mean([...pressure].filter((_, cell) => Math.abs(fraction[cell] - bulk) < 0.01)),
  );
  return (inside - outside) * Math.sqrt(total(fraction) / share / Math.PI) * simulation.units.dx;
}
