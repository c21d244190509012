import { EigenvalueDecomposition } from 'ml-matrix';
import { defineProbe, range, z } from '../../src/plugin/index.js';
import type { Context, Host, OutputField } from '../../src/plugin/index.js';
import { findBlobParts, totalsOf } from './blob-parts.js';
import type { Blob } from './blobs.js';
import { fractionField, outputField } from './fields.js';

type Drop = { volume: number; centroid: number[]; velocity: number[]; deformation: number; tilt: number };

/** Taylor's (L − B)/(L + B) of the ellipsoid with these second moments, and its long axis's angle to x, in degrees. */
export function deformationOf(secondMoments: number[][]): { deformation: number; tilt: number } {
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(secondMoments, { assumeSymmetric: true });
  const [length, breadth] = [Math.max, Math.min].map((pick) => Math.sqrt(pick(...realEigenvalues)));
  const [x, y] = eigenvectorMatrix.getColumn(realEigenvalues.indexOf(Math.max(...realEigenvalues)));
  return { deformation: (length - breadth) / (length + breadth), tilt: x ? (Math.atan(y / x) * 180) / Math.PI : 90 };
}

/** The weighted sum of a value over a blob's members. */
function weigh(weights: readonly number[], value: (member: number) => number): number {
  let total = 0;
  for (let member = 0; member < weights.length; member++) total += weights[member] * value(member);
  return total;
}

/** A steeper profile keeps the interface's thickness from rounding the shape. */
const sharpen = (weight: number): number => Math.max(0, Math.min(1, 2 * weight - 0.5));

/** `velocities` are those of the blobs' cells, one blob after another. */
function describe(
  { grid, units }: Context,
  blobs: readonly Blob[],
  fraction: ArrayLike<number>,
  velocities: ArrayLike<number>,
): Drop[] {
  const { dimensions } = grid;
  const axes = range(dimensions);
  const position = ({ coordinates }: Blob, member: number, axis: number): number =>
    coordinates[member * dimensions + axis] + 0.5;
  let before = 0;
  const firstMoments = totalsOf(grid, blobs, (blob) => {
    const weights = blob.cells.map((cell) => fraction[cell]);
    const sharpened = weights.map(sharpen);
    const first = (before += weights.length) - weights.length;
    return [
      ...[weights, sharpened].map((each) => weigh(each, () => 1)),
      ...[weights, sharpened].flatMap((each) =>
        axes.map((axis) => weigh(each, (member) => position(blob, member, axis))),
      ),
      ...axes.map((axis) => weigh(weights, (member) => velocities[(first + member) * dimensions + axis])),
    ];
  }).map(([volume, sharpVolume, ...moments]) => ({
    volume,
    sharpVolume,
    centroid: axes.map((axis) => moments[axis] / volume),
    center: axes.map((axis) => moments[dimensions + axis] / sharpVolume),
    velocity: axes.map((axis) => moments[2 * dimensions + axis] / volume),
  }));
  const secondMoments = totalsOf(grid, blobs, (blob, number) => {
    const sharpened = blob.cells.map((cell) => sharpen(fraction[cell]));
    const arm = (member: number, axis: number): number =>
      position(blob, member, axis) - firstMoments[number].center[axis];
    return axes.flatMap((a) => axes.map((b) => weigh(sharpened, (member) => arm(member, a) * arm(member, b))));
  });
  return firstMoments.map(({ volume, sharpVolume, centroid, velocity }, number) => ({
    volume: volume * units.scale('volume'),
    centroid: grid.wrap(centroid).map((value) => value * units.dx),
    velocity: velocity.map((part) => part * units.scale('velocity')),
    ...deformationOf(
      axes.map((a) =>
        axes.map((b) => secondMoments[number][a * dimensions + b] / sharpVolume + (a === b ? 1 / 12 : 0)),
      ),
    ),
  }));
}

/** Largest first. */
async function measureDrops(
  context: Context,
  host: Host,
  fractionField: OutputField,
  velocityField: OutputField,
): Promise<Drop[]> {
  const { grid } = context;
  const fraction = await host.sampleBlock(fractionField);
  const blobs = findBlobParts(grid, fraction);
  const [rows, [width]] = [[] as number[], grid.block.size];
  grid.forEachRun((index) => rows.push(index));
  const indices = blobs.flatMap(({ cells }) => cells.map((cell) => rows[Math.floor(cell / width)] + (cell % width)));
  const velocities = await host.sample(velocityField, indices);
  return describe(context, blobs, fraction, velocities).sort((a, b) => b.volume - a.volume);
}

export const drops = defineProbe({
  type: 'drops',
  summary:
    "The count of a fluid's drops; volume, centroid, velocity, deformation and tilt of the largest; and the same for each.",
  options: { fluid: z.string() },
  lists: ['drops'],
  create(options, context) {
    const [fraction, velocity] = [
      fractionField(context, options.fluid, options),
      outputField(context, 'velocity', options),
    ];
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
