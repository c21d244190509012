import { Fluid } from '../../components/index.js';
import { defineProbe, dot, math } from '../../src/plugin/index.js';
import type { Scalar, Vector } from '../../src/plugin/index.js';
import { integrator, outputField } from './fields.js';

export const mass = defineProbe({
  type: 'mass',
  summary: 'The mass of each fluid.',
  options: {},
  create(options, context) {
    const names = context.world.all(Fluid).map(({ name }) => name);
    const densities = names.map((name) => outputField(context, `density.${name}`, options));
    const integrate = integrator(context, 'mass', names.length, (cell) =>
      densities.map((density) => density.value(cell) as Scalar),
    );
    return async (host) =>
      Object.fromEntries(
        (await integrate(host)).map((total, fluid) => [names[fluid], total * context.units.scale('mass')]),
      );
  },
});

export const kineticEnergy = defineProbe({
  type: 'kinetic-energy',
  summary: 'The kinetic energy of all the fluid.',
  options: {},
  create(options, context) {
    const [density, velocity] = ['density', 'velocity'].map((name) => outputField(context, name, options));
    const integrate = integrator(context, 'kinetic-energy', 1, (cell) => {
      const u = velocity.value(cell) as Vector;
      return [math`0.5 * ${density.value(cell) as Scalar} * ${dot(u, u)}`];
    });
    return async (host) => (await integrate(host))[0] * context.units.scale('energy');
  },
});
