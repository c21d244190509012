import { defineProbe, quantity, range, z } from '../../src/plugin/index.js';
import { patchesOf } from '../boundary/patches.js';
import { totalOf } from '../host/vectors.js';
import { fractionField } from '../probes/fields.js';
import { findBodies, fluidOf } from './bodies.js';

/** Of diameters in rising order: the first with which half of the mass is reached. */
function massMedian(diameters: readonly number[], dimensions: number): number | null {
  let left = totalOf(diameters.map((diameter) => diameter ** dimensions)) / 2;
  return diameters.find((diameter) => (left -= diameter ** dimensions) <= 0) ?? null;
}

/** After Saito and others (2018), §IV B, but a fragment's volume is that of its fluid, not of its whole cells. */
export const fragments = defineProbe({
  type: 'fragments',
  summary:
    "A fluid's bodies that hang on no inlet: their count, their mass-median, Sauter and mean diameters, and the distribution of sizes.",
  options: {
    fluid: z.string(),
    binWidth: quantity('length', { above: 0 }).optional().describe('Of the distribution. One cell unless given.'),
  },
  lists: ['diameters', 'distribution'],
  create(options, context) {
    const { grid, units } = context;
    const { dimensions } = grid;
    if (options.binWidth && options.binWidth.value < units.dx / 100)
      context.fail(
        options.binWidth,
        'it is far finer than a diameter can be measured. Give a tenth of a cell or more.',
      );
    const field = fractionField(context, options.fluid, options);
    const inlets = patchesOf(context).filter((patch) => patch.inlet && fluidOf(context, patch) === options.fluid);
    return async (host) => {
      const { bodies } = await findBodies(context, host, field, inlets);
      const diameters = bodies
        .flatMap(({ attached, volume }) =>
          attached ? [] : ((2 * dimensions * volume) / Math.PI) ** (1 / dimensions) * units.dx,
        )
        .sort((a, b) => a - b);
      const moment = (power: number, of = diameters): number => totalOf(of.map((diameter) => diameter ** power));
      const width = options.binWidth?.value ?? units.dx;
      const binOf = (diameter: number): number => Math.floor(diameter / width);
      const count = diameters.length;
      return {
        count,
        massMedianDiameter: massMedian(diameters, dimensions),
        sauterDiameter: count ? moment(dimensions) / moment(dimensions - 1) : null,
        meanDiameter: count ? moment(1) / count : null,
        diameters,
        distribution: range(count && binOf(diameters.at(-1)!) + 1).map((bin) => {
          const members = diameters.filter((diameter) => binOf(diameter) === bin);
          const massShare = moment(dimensions, members) / moment(dimensions);
          return { from: bin * width, to: (bin + 1) * width, count: members.length, massShare };
        }),
      };
    };
  },
});
