import { BodyForces, Fluid, InitialVelocity, Interface, PressureDrop } from '../../components/index.js';
import type { Context, Quantity } from '../../src/plugin/index.js';
import { sideOf } from '../boundary/entities.js';
import { hasSolids, patchesOf } from '../boundary/patches.js';
import { totalOf } from '../host/vectors.js';
import { resistance, settleReference } from '../rheology/reference.js';
import { fillRadii, narrowestSection, openingOf, peakOf, scatteredPoints, widestGap } from './survey.js';

/** What a scene is likely to reach, in its own units. These are estimates, good to a factor of about 2. */
export interface Scales {
  /** That of walls, inlets (their mean) and the start, or else that which the forces drive. */
  readonly speed: number;
  /** With the peak of a duct's profile, and its narrowest section. */
  readonly peakSpeed: number;
  /** The radius of the largest drop, or else the width of the widest passage. */
  readonly length: number;
  /** The largest difference in pressure, apart from the background and from tension. */
  readonly pressure: number;
  readonly tension: number;
  /** Gravity times the greatest difference in density. */
  readonly buoyancy: number;
}

const spread = (values: readonly number[]): number => (values.length ? Math.max(...values) - Math.min(...values) : 0);

/** The inlets' greatest mean speed, and the greatest mean speed that their flow reaches anywhere. */
function inflow(context: Context): { speed: number; narrowed: number } {
  const { grid, units } = context;
  const cellArea = units.dx ** (grid.dimensions - 1);
  let [speed, rate] = [0, 0];
  const areas: number[] = [];
  for (const patch of patchesOf(context).filter(({ wall }) => !wall)) {
    const { side, shape, inlet } = patch;
    const extent = shape?.bounds
      ? Math.min(...shape.bounds.max.map((value, axis) => value - shape.bounds!.min[axis]))
      : 4;
    const { points, area } = side
      ? openingOf(context, { ...patch, side })
      : { points: scatteredPoints(context, 64), area: Math.PI * extent ** (grid.dimensions - 1) };
    if (!inlet) {
      areas.push(side ? Math.min(area, narrowestSection(context, side.axis)) : area);
      continue;
    }
    const own = inlet.velocity
      ? peakOf(context, inlet.velocity.components, points)
      : peakOf(context, [inlet.flowRate!], points) / (area * cellArea);
    speed = Math.max(speed, own);
    rate += own * area;
  }
  return { speed, narrowed: Math.max(speed, areas.length ? rate / totalOf(areas) : 0) };
}

async function estimate(context: Context): Promise<Scales> {
  const { world, grid, units, duration = Infinity } = context;
  const { dx } = units;
  const patches = patchesOf(context);
  const points = scatteredPoints(context, 256);
  const corners = [grid.size, grid.size.map(() => 0)];
  const peak = (components: readonly Quantity[] = []): number => peakOf(context, components, [...corners, ...points]);
  const fluids = world.all(Fluid);
  const densities = fluids.map(({ density }) => density.value);
  const { gravity, force } = world.get(world.lattice, BodyForces)!;
  const span = Math.max(...grid.size) * dx;
  // A face that slips is a plane of symmetry. Whether a fluid yields hangs on that factor of 2.
  const halved = fluids.some(({ law }) => law) && patches.some(({ side, wall }) => side && wall?.slip);
  const gap = Math.min(widestGap(context) * dx, span) * (halved ? 2 : 1);
  const radius = Math.max(0, ...(await fillRadii(context)).map((fill) => fill.radius * dx));

  const given = Math.max(
    0,
    ...[...patches.map(({ wall }) => wall?.velocity), ...world.all(InitialVelocity)].map((velocity) =>
      peak(velocity?.components),
    ),
  );
  const inlets = inflow(context);

  const stated = patches.flatMap(({ outlet }) => outlet?.pressure ?? []);
  const applied =
    stated.length > 1
      ? spread(
          stated.flatMap((pressure) => [
            pressure.sampler()(grid.size),
            ...(pressure.variesInTime ? [peak([pressure])] : []),
          ]),
        )
      : 0;
  const dropGradients = world
    .query(PressureDrop)
    .map((entity) => peak([world.get(entity, PressureDrop)!]) / (grid.size[sideOf(context, entity)!.axis] * dx));
  // A steady force may bear the first fluid's weight. What the others weigh beyond that counts as buoyancy, below.
  const pushes = grid.periodic.map((periodic, axis) => {
    const [push, pull] = [force?.components[axis], periodic ? gravity?.components[axis] : undefined];
    const steady = push && pull && [push, pull].every((part) => !part.variesInSpace && !part.variesInTime);
    if (steady) return push.value + densities[0] * pull.value;
    return peak(push && [push]) + Math.max(...densities) * peak(pull && [pull]);
  });
  const gradient = Math.hypot(...pushes) + Math.hypot(...dropGradients) + applied / span;
  const buoyancy = spread(densities) * peak(gravity?.components);
  const size = radius || gap / 2;
  const tension = Math.max(0, ...world.all(Interface).map((entry) => entry.tension.value));
  const profilePeak = grid.dimensions === 2 ? 1.5 : 2;

  const rate = Math.max(2 * given, 4 * profilePeak * inlets.narrowed) / gap;
  const wallStress = (gradient * gap) / 2;
  // Where nothing else drives the flow, interfaces that are a little out of shape do.
  const dropStress = (buoyancy * size) / 2 || (rate || wallStress ? 0 : tension / (10 * size));
  for (const fluid of fluids) settleReference(fluid, { rate, wallStress, dropStress });
  const viscosities = fluids.map(({ viscosity }) => viscosity.value);

  // Friction limits a driven flow, unless the run ends first.
  const driven =
    gradient &&
    Math.min(
      (gradient * gap ** 2) / (8 * Math.min(...fluids.map((fluid) => resistance(fluid, gap / 2)))),
      (gradient * duration) / Math.min(...densities),
    );

  const rising = Math.min(
    (buoyancy * size ** 2) / (3 * resistance(fluids[0], size)),
    Math.sqrt((2 * buoyancy * size) / densities[0]),
    // A drop in a gas leaves the domain long before drag holds it back.
    Math.sqrt((2 * buoyancy * span) / Math.max(...densities)),
  );

  const friction = (8 * profilePeak * Math.max(...viscosities) * inlets.narrowed * span) / gap ** 2;
  const peakSpeed = Math.max(given, profilePeak * inlets.narrowed, driven, rising);
  for (const { law, viscosity } of fluids) if (law) viscosity.transit = (radius || gap) / peakSpeed;
  return {
    speed: Math.max(given, inlets.speed) || Math.max(driven, rising),
    peakSpeed,
    length: radius || gap,
    pressure: Math.max(applied, friction, 2 * buoyancy * size, hasSolids(context) ? gradient * gap : 0),
    tension,
    buoyancy,
  };
}

const estimates = new WeakMap<Context, Promise<Scales>>();

export function scalesOf(context: Context): Promise<Scales> {
  if (!estimates.has(context)) estimates.set(context, estimate(context));
  return estimates.get(context)!;
}
