import { BodyForces, Fluid, InitialVelocity, Interface, Wall } from '../../components/index.js';
import type { Context } from '../../src/plugin/index.js';

/** The longest step that keeps the lattice's speeds, viscosities and tension moderate. */
export function latticeTimeStep({ world, units: { dx, density } }: Context): number {
  const given = [...world.all(Wall).map(({ velocity }) => velocity), ...world.all(InitialVelocity)];
  const speed = Math.max(
    0,
    ...given.flatMap((velocity) => velocity?.components.map((part) => Math.abs(part.sampler()(world.grid.size))) ?? []),
  );
  const viscosity = Math.max(...world.all(Fluid).map((fluid) => fluid.viscosity.value / density));
  const tension = Math.max(0, ...world.all(Interface).map((entry) => entry.tension.value));
  void BodyForces;
  return Math.min((0.05 * dx) / speed, (0.5 * dx ** 2) / viscosity, Math.sqrt((0.05 * density * dx ** 3) / tension));
}
