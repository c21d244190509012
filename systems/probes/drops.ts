import { EigenvalueDecomposition } from 'ml-matrix';
import { defineProbe, range, z } from '../../src/plugin/index.js';
import type { Context, Host, OutputField } from '../../src/plugin/index.js';
import { checkFluidName } from '../flow/entities.js';
import { findBlobs } from './blobs.js';
import type { Blob } from './blobs.js';
import { outputField } from './totals.js';

type Drop = { volume: number; centroid: number[]; velocity: number[]; deformation: number; tilt: number };

/** Taylor's (L − B)/(L + B) of the ellipsoid with these second moments, and its long axis's angle to x, in degrees. */
export function deformationOf(secondMoments: number[][]): { deformation: number; tilt: number } {
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(secondMoments, { assumeSymmetric: true });
  const [length, breadth] = [Math.max, Math.min].map((pick) => Math.sqrt(pick(...realEigenvalues)));
  const [x, y] = eigenvectorMatrix.getColumn(realEigenvalues.indexOf(Math.max(...realEigenvalues)));
  return { deformation: (length - breadth) / (length + breadth), tilt: x ? (Math.atan(y / x) * 180) / Math.PI : 90 };
}

function mean(weights: readonly number[], value: (member: number) => number): number {
  let [total, weight] = [0, 0];
  for (let member = 0; member < weights.length; member++) {
    total += weights[member] * value(member);
    weight += weights[member];
  }
  return total / weight;
}

function describe(
  { grid, units }: Context,
  { cells, coordinates }: Blob,
  fraction: ArrayLike<number>,
  velocities: ArrayLike<number>,
): Drop {
  const { dimensions } = grid;
  const axes = range(dimensions);
  const weights = cells.map((cell) => fraction[cell]);
  // A steeper profile keeps the interface's thickness from rounding the shape.
  const sharpened = weights.map((weight) => Math.max(0, Math.min(1, 2 * weight - 0.5)));
  const position = (member: number, axis: number): number => coordinates[member * dimensions + axis] + 0.5;
  const center = axes.map((axis) => mean(sharpened, (member) => position(member, axis)));
  const spread = axes.map((a) =>
    axes.map(
      (b) =>
        mean(sharpened, (member) => (position(member, a) - center[a]) * (position(member, b) - center[b])) +
        (a === b ? 1 / 12 : 0),
    ),
  );
  return {
    volume: weights.reduce((total, weight) => total + weight, 0) * units.scale('volume'),
    centroid: grid
      .wrap(axes.map((axis) => mean(weights, (member) => position(member, axis))))
      .map((value) => value * units.dx),
    velocity: axes.map(
      (axis) => mean(weights, (member) => velocities[member * dimensions + axis]) * units.scale('velocity'),
    ),
    ...deformationOf(spread),
  };
}

/** Largest first. */
export async function measureDrops(
  context: Context,
  host: Host,
  fractionField: OutputField,
  velocityField: OutputField,
): Promise<Drop[]> {
  const { grid } = context;
  const fraction = await host.sample(fractionField);
  const blobs = findBlobs(grid, fraction);
  const rows: number[] = [];
  grid.forEachRow((index) => rows.push(index));
  const indices = blobs.flatMap(({ cells }) =>
    cells.map((cell) => rows[Math.floor(cell / grid.size[0])] + (cell % grid.size[0])),
  );
  const velocities = await host.sample(velocityField, indices);
  let next = 0;
  return blobs
    .map((blob) =>
      describe(context, blob, fraction, velocities.subarray(next, (next += blob.cells.length * grid.dimensions))),
    )
    .sort((a, b) => b.volume - a.volume);
}

export const drops = defineProbe({
  type: 'drops',
  summary:
    "The count of a fluid's drops; volume, centroid, velocity, deformation and tilt of the largest; and the same for each.",
  options: { fluid: z.string() },
  lists: ['drops'],
  create(options, context) {
    checkFluidName(context, options.fluid, options, 'fluid');
    const [fraction, velocity] = [`fraction.${options.fluid}`, 'velocity'].map((name) =>
      outputField(context, name, options),
    );
    const nowhere = context.grid.size.map(() => null);
    const none = { volume: 0, centroid: nowhere, velocity: nowhere, deformation: null, tilt: null };
    return async (host) => {
      const found = await measureDrops(context, host, fraction, velocity);
      return {
        count: found.length,
        ...(found[0] ?? none),
        totalVolume: found.reduce((total, { volume }) => total + volume, 0),
        drops: found,
      };
    };
  },
});
