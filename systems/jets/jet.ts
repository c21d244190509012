import { defineProbe, quote, suggest, z } from '../../src/plugin/index.js';
import { patchesOf } from '../boundary/patches.js';
import { outputField } from '../probes/fields.js';
import { findBodies, fluidOf } from './bodies.js';
import type { Body } from './bodies.js';

export const jet = defineProbe({
  type: 'jet',
  summary:
    "From an inlet's face: how far its fluid has got (penetration), and how far the unbroken column reaches (breakupLength).",
  options: { inlet: z.string().describe('The name of an inlet on a face.') },
  create(options, context) {
    const { grid, units } = context;
    const inlets = patchesOf(context).filter(({ inlet, side }) => inlet && side);
    const patch = inlets.find(({ name }) => name === options.inlet);
    const names = inlets.map(({ name }) => name);
    if (!patch)
      return context.fail(
        options,
        `there is no inlet ${quote(options.inlet)} on a face. ${suggest(options.inlet, names)}`,
        'inlet',
      );
    const { axis, sign } = patch.side!;
    const field = outputField(context, `fraction.${fluidOf(context, patch)}`, options);
    return async (host) => {
      const { bodies, fraction } = await findBodies(context, host, field, [patch]);
      /** The last cell that is over half full counts as far as it is full. */
      const reach = ({ cells, coordinates }: Body): number =>
        cells.reduce((farthest, cell, member) => {
          const layer = coordinates[member * grid.dimensions + axis];
          const depth = (sign < 0 ? layer : grid.size[axis] - 1 - layer) + fraction[cell];
          return fraction[cell] > 0.5 ? Math.max(farthest, depth) : farthest;
        }, 0);
      const lengths = Float64Array.from([bodies, bodies.filter(({ attached }) => attached)], (chosen) =>
        chosen.reduce((farthest, body) => Math.max(farthest, reach(body)), 0),
      );
      grid.ranks.reduce(lengths, ['maximum', 'maximum']);
      return { penetration: lengths[0] * units.dx, breakupLength: lengths[1] * units.dx };
    };
  },
});
