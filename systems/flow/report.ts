import { BodyForces, Fluid, InitialVelocity, LatticeFlow, PressureDrop } from '../../components/index.js';
import type { Context } from '../../src/plugin/index.js';
import { patchesOf } from '../boundary/patches.js';
import { short, shorten } from './advice.js';
import { ChosenCollision } from './lattice.js';
import { scalesOf } from './scales.js';
import type { Scales } from './scales.js';
import { fillRadii, peakOf } from './survey.js';

const leastRadius = 4;

/** With nothing to hold it or stir it, all the fluid falls as one. This is its speed at the end. */
function freeFallSpeed(context: Context): number | undefined {
  const { world, grid, duration } = context;
  const { gravity, force } = world.get(world.lattice, BodyForces)!;
  const stirred = force || world.query(PressureDrop).length || world.query(InitialVelocity).length;
  const held = grid.periodic.includes(false) || patchesOf(context).length > 1;
  if (!gravity || duration === undefined || stirred || held) return undefined;
  return duration * peakOf(context, gravity.components, [grid.size]);
}

function warnOfLatticeLimits(context: Context, scales: Scales): void {
  const { units, world } = context;
  const { inertia } = world.get(world.lattice, LatticeFlow)!;
  const stated = world.all(Fluid).map(({ density }) => density.number);
  // In other models that take a gas listed first, it is the liquid's inertia that bears tension and pressure.
  const densities = inertia ? stated : [Math.max(...stated) > 2 ? Math.max(...stated) : 1];
  const [lightest, sound] = [Math.min(...densities), inertia?.soundRatio ?? 1];
  const speed = scales.peakSpeed / units.scale('velocity') / sound;
  if (speed > 0.2) {
    context.warn(
      undefined,
      `the flow may reach Mach ${short(speed * Math.sqrt(3))}, which is inaccurate and can be unstable. ${shorten(units, 0.1 / speed, `Keep speeds below ${short(0.1 * sound)}.`)}`,
    );
  }
  const tension = scales.tension / units.scale('tension');
  // A heavy fluid slows the capillary waves: at a ratio of 1000, a resting drop bears a tension of 10 and not 100.
  const bearing = Math.max(lightest, 0.2 * Math.max(...densities));
  if (tension > 0.2 * bearing)
    context.warn(
      undefined,
      `the tension is ${short(tension)} in lattice units, which is likely to be unstable. ${shorten(units, Math.sqrt((0.05 * bearing) / tension), `Keep it below ${short(0.1 * bearing)}.`)}`,
    );
  const pressure = scales.pressure / units.scale('pressure') / lightest;
  if (pressure > 0.1) {
    context.warn(
      undefined,
      `the pressure may compress the lattice fluid by ${short(300 * pressure)}%. ${shorten(units, Math.sqrt(0.01 / pressure), 'Lower the speeds, viscosities or forces.')}`,
    );
  }
  for (const { name, viscosity, density } of world.all(Fluid)) {
    const kinematic = viscosity.number / density.number;
    context.report('lattice', `relaxation time of ${name}`, 3 * kinematic + 0.5);
    if (kinematic > 3)
      context.warn(
        viscosity,
        `its relaxation time is ${short(3 * kinematic + 0.5)}, too long to follow changes in time. ${shorten(units, 1 / kinematic, 'Keep it below 1.')}`,
      );
  }
}

/** Gives `check` the scene's lattice values and dimensionless numbers, and warns of what is likely to go wrong. */
export async function reportScales(context: Context): Promise<void> {
  const { world, units } = context;
  const fall = freeFallSpeed(context);
  const scales = { ...(await scalesOf(context)), ...(fall && { speed: 0, peakSpeed: fall, pressure: 0, buoyancy: 0 }) };
  const { speed, peakSpeed, length, tension, buoyancy } = scales;
  const fluids = world.all(Fluid);
  const [density, viscosity] = [fluids[0].density.value, fluids[0].viscosity.value];

  context.report('lattice', 'reference speed', speed / units.scale('velocity'));
  context.report('lattice', 'reference length', length / units.dx);
  for (const fluid of fluids) context.report('lattice', `viscosity of ${fluid.name}`, fluid.viscosity.number);
  if (tension) context.report('lattice', 'tension', tension / units.scale('tension'));
  context.report('dimensionless', 'Re', (density * speed * length) / viscosity);
  if (tension) {
    context.report('dimensionless', 'Ca', (viscosity * speed) / tension);
    context.report('dimensionless', 'We', (density * speed ** 2 * length) / tension);
    context.report('dimensionless', 'Bo', (buoyancy * length ** 2) / tension);
  }
  context.report('dimensionless', 'Mach', (Math.sqrt(3) * peakSpeed) / units.scale('velocity'));

  if (world.get(world.lattice, LatticeFlow)) warnOfLatticeLimits(context, scales);
  const cellReynolds = Math.max(
    ...fluids.map((fluid) => (fluid.density.value * peakSpeed * units.dx) / fluid.viscosity.value),
  );
  const solvesFlow = !context.systems.some(({ name }) => name === 'given-velocity');
  const cellWeber = (Math.max(...fluids.map((fluid) => fluid.density.value)) * peakSpeed ** 2 * units.dx) / tension;
  if (fall && tension && cellReynolds > 40 && cellWeber > 1e4) {
    context.warn(
      undefined,
      'neither viscosity nor tension holds a drop together at the final speed, so errors of the grid may tear it. Shorten the run, or raise either.',
    );
  }
  if (cellReynolds > 40 && !fall && solvesFlow) {
    const collision = world.get(world.lattice, ChosenCollision);
    const steadied = collision === 'central-moments';
    context.warn(
      undefined,
      `the Reynolds number of one cell is ${short(cellReynolds)}, so the flow is under-resolved${steadied ? ' and loses its smallest eddies' : ' and may be unstable'}. Use ${Math.ceil(cellReynolds / 20)} times as many cells along each axis${collision && !steadied ? ', or "collision: central-moments"' : ''}.`,
    );
  }
  for (const { subject, radius } of await fillRadii(context)) {
    if (radius < leastRadius && fluids.length > 1) {
      context.warn(
        subject,
        `it is ${short(2 * radius)} cells across, hardly more than an interface, so it is under-resolved. Use cells that make it ${2 * leastRadius} or more.`,
      );
    }
  }
}
