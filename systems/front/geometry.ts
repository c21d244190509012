import { Force } from '../../components/index.js';
import { clamp, dot, gradient, less, math, plus, select, velocitySets } from '../../src/plugin/index.js';
import type { Context, Field, Offset, Reader, Scalar, System, Vector } from '../../src/plugin/index.js';
import type { DistanceFunction } from './distance.js';
import { pullOf } from './pull.js';
import type { Wetting } from './pull.js';
import { readSurface, writeRows } from './storage.js';
import { areaVectors } from './surface.js';
import type { Surface } from './surface.js';
import type { Tracker } from './tracker.js';

/** What the flow sees of a front. */
export interface FrontGeometry {
  readonly systems: readonly System[];
  /** In cells, negative inside. */
  readonly distance: Field<Scalar>;
  /** 1 inside and 0 outside. */
  readonly indicator: Field<Scalar>;
  /** Twice the mean curvature, positive on a drop; then 1 where it is known. Both are 0 elsewhere. */
  readonly curvature: Field<Vector>;
}

/** The indicator falls from 1 to 0 over twice this distance. */
const halfWidth = 1.5;
/** The variance of the indicator's slope across the front. */
const variance = halfWidth ** 2 * (1 / 3 - 2 / Math.PI ** 2);
/** That of the smallest drop that the grid can hold. */
const greatestCurvature = 2;

/** G·G is about 0.15 on a lone front, and this where the normals of two that are a cell apart partly cancel. */
const filmSquare = 0.07;

/** A smoothed step gives a curved front too much volume, by half its variance times the curvature. */
function indicatorAt(distance: number, curvature: number): number {
  const depth = -(distance + (variance * curvature) / 2) / halfWidth;
  return depth <= -1 ? 0 : depth >= 1 ? 1 : (1 + depth + Math.sin(Math.PI * depth) / Math.PI) / 2;
}

const curvatureFrom = ([product, square]: Vector): Scalar =>
  clamp(math`-${product} / (${square} + 1e-30)`, -greatestCurvature, greatestCurvature);

/** The distance function, the indicator and the curvature (Shin and Juric 2009, §2.2 and §2.4). */
export function frontGeometry({ world, grid }: Context, tracker: Tracker, wetting?: Wetting): FrontGeometry {
  const { front, boundary } = tracker;
  const { name, points, position, corners } = front;
  const lifetime = 'derived';
  const distance = world.field({ name: `${name} distance`, shape: 'scalar', lifetime });
  const indicator = world.field({ name: `${name} indicator`, shape: 'scalar', lifetime });
  const curvature = world.field({ name: `${name} curvature`, shape: 2, lifetime });
  const [[pull, spreadPull], [area, spreadArea]] = ['pull', 'area'].map((role) =>
    [points, grid].map((domain) => world.field({ name: `${name} ${role}`, shape: 'vector', lifetime }, domain)),
  );
  // The numerator and the denominator of Eq. 4. Interpolating them apart silences the cells that the front barely reaches.
  const quotient = world.field({ name: `${name} curvature quotient`, shape: 2, lifetime });
  const pointCurvature = world.field({ name: 'curvature', shape: 'scalar', lifetime }, points);
  const hybrid = tracker.settings.curvature === 'hybrid';
  /** Passed from one system to the next within a refresh. */
  let measured: { surface: Surface; band: DistanceFunction; values: Float64Array };

  const systems: System[] = [
    {
      name: `${name}-distance`,
      kind: 'host',
      phase: 'refresh',
      reads: [position, corners],
      writes: [distance, pull, area],
      blockwise: true,
      async run(host) {
        const surface = await readSurface(host, front);
        const band = tracker.measure(surface);
        const { space } = band;
        measured = { surface, band, values: space.onGrid(band.values) };
        (await host.write(distance))[0].set(measured.values);
        await writeRows(host, pull, pullOf(space, surface, wetting));
        await writeRows(host, area, areaVectors(space, surface));
      },
    },
    ...boundary.spreading([
      [pull, spreadPull],
      [area, spreadArea],
    ]),
    {
      name: `${name}-hybrid-curvature`,
      kind: 'cell',
      phase: 'refresh',
      reads: [spreadPull, spreadArea],
      writes: hybrid ? [quotient, curvature] : [quotient],
      kernel(cell) {
        const normal = cell.read(spreadArea);
        const parts = [dot(cell.read(spreadPull), normal), dot(normal, normal)];
        cell.write(quotient, parts);
        if (hybrid) cell.write(curvature, [curvatureFrom(parts), select(less(0, parts[1]), 1, 0)]);
      },
    },
    {
      name: `${name}-point-curvature`,
      kind: 'list',
      phase: 'refresh',
      over: points,
      reads: [position, quotient],
      writes: [pointCurvature],
      kernel(row) {
        const parts = boundary.interpolate(row, quotient, row.read(position));
        row.write(pointCurvature, curvatureFrom(parts));
        row.reduce(tracker.contact, math`${filmSquare} - ${parts[1]}`);
      },
    },
    {
      // Each cell of the band takes the curvature at the nearest point of the front (Eq. 17).
      name: `${name}-indicator`,
      kind: 'host',
      phase: 'refresh',
      reads: [pointCurvature, distance],
      writes: hybrid ? [indicator] : [indicator, curvature],
      blockwise: true,
      async run(host) {
        const { values, band } = measured;
        const { cells, nearest, weights, space } = band;
        const { dimensions } = grid;
        const compact = hybrid ? [] : await host.write(curvature);
        const [[shares], [atPoints]] = [await host.write(indicator), await host.read(pointCurvature)];
        for (const array of compact) array.fill(0);
        for (let cell = 0; cell < values.length; cell++) shares[cell] = values[cell] < 0 ? 1 : 0;
        cells.forEach((cell, slot) => {
          const index = space.gridIndex(cell);
          if (index < 0) return;
          let value = 0;
          for (let corner = 0; corner < dimensions; corner++)
            value +=
              weights[3 * slot + corner] * atPoints[measured.surface.elements[dimensions * nearest[cell] + corner]];
          shares[index] = indicatorAt(values[index], value);
          if (hybrid) return;
          compact[0][index] = value;
          compact[1][index] = 1;
        });
      },
    },
  ];
  return { systems, distance, indicator, curvature };
}

/** σ κ ∇I (Eq. 3) on the face between a cell and its neighbour, differenced as the pressure is. */
export function faceForce(
  { indicator, curvature }: FrontGeometry,
  tension: Scalar,
  cell: Reader,
  before: Offset,
): Scalar {
  const [total, known] = plus(cell.read(curvature), cell.read(curvature, before));
  return math`${tension} * ${total} / max(${known}, 1) * (${cell.read(indicator)} - ${cell.read(indicator, before)})`;
}

/** σ κ ∇I at the cells' centres, for any flow model that takes a force. */
export function surfaceForce({ world, grid }: Context, name: string, geometry: FrontGeometry, tension: Scalar): System {
  const { indicator, curvature } = geometry;
  const force = world.field(Force);
  const set = grid.dimensions === 2 ? velocitySets.D2Q9 : velocitySets.D3Q19;
  return {
    name: `${name}-force`,
    kind: 'cell',
    phase: 'force',
    reads: [indicator, curvature],
    adds: [force],
    kernel(cell) {
      // Link by link, so that a cell just outside the band takes its neighbours' curvature.
      const pushes = gradient(set, (offset) => math`-${faceForce(geometry, tension, cell, offset)}`);
      cell.add(force, pushes);
    },
  };
}
