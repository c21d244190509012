import { Fluid } from '../../components/index.js';
import { z } from '../../src/plugin/index.js';
import type { Context, Options } from '../../src/plugin/index.js';
import { densityRatio } from '../flow/fluids.js';
import { latticeOptions } from '../flow/lattice.js';
import { inertiaMethods, similarDensities } from '../inertia/index.js';
import type { InertiaMethod } from '../inertia/index.js';
import { surfaceMethods } from '../surface-force/pairs.js';

export const colorOptions = {
  ...latticeOptions,
  sharpness: z
    .number()
    .gt(0)
    .max(1)
    .optional()
    .describe(
      'β of the recolouring: the greater, the thinner the interface. 0.7, or 0.57 on D3Q15 and D3Q27, unless given.',
    ),
  inertia: z
    .enum(inertiaMethods)
    .optional()
    .describe(`How densities act. Unless given, impedance; or shared, for two within a factor of ${similarDensities}.`),
  surface: z.enum(surfaceMethods).optional().describe('How tension acts. As a force unless given.'),
  recoloring: z.enum(['latva-kokko', 'gunstensen']).optional().describe('latva-kokko unless given.'),
};

/** Refuses options that do not go together, and warns of those that give up accuracy. */
export function checkColorOptions(
  options: Options<typeof colorOptions>,
  method: InertiaMethod,
  context: Context,
): void {
  const fluids = context.world.all(Fluid);
  const ratio = densityRatio(context);
  if (ratio > 1) context.report('lattice', 'inertia', method);
  if (options.recoloring === 'gunstensen' && (fluids.length > 2 || method === 'enhanced-equilibrium')) {
    context.fail(
      options,
      "Gunstensen's recolouring takes two fluids, and not the enhanced equilibrium. Remove this key.",
      'recoloring',
    );
  }
  if (method === 'shared' && ratio > similarDensities)
    context.warn(
      options,
      `all fluids have the inertia of ${fluids[0].name}, and only their weights differ. Remove "inertia".`,
    );
  if (method === 'enhanced-equilibrium' && ratio > 20 && context.world.precision === 'f32')
    context.warn(options, 'at this density ratio the enhanced equilibrium needs more digits. Set "precision: f64".');
}
