import type { SimulationOptions } from '../../node.js';
import { runScene } from '../../node.js';
import { atLeast, atMost, inTurn, withinShare } from '../case.js';
import type { Case } from '../case.js';
import { channel, steadyProfile } from '../channels.js';
import { mean, slopeOf } from '../statistics.js';

const indices = [0.5, 0.75, 1.25, 2];

/** Of the line that fits the logarithms best. */
const logarithmicSlope = (from: readonly number[], to: readonly number[]): number =>
  slopeOf(from.map((value, point) => [Math.log(value), Math.log(to[point])]));

/** The paper's Eqs. 14 and 16, over all cells. */
export async function powerLawError(
  model: 'kinetic-scheme' | 'single-phase',
  index: number,
  width: number,
  options: SimulationOptions,
): Promise<number> {
  // A thinning fluid is thinnest at the wall, and a thickening one thickest.
  const [atWall, rate] = [index < 1 ? 0.025 : 0.1, 0.05 / width];
  const viscosity = { type: 'power-law', consistency: atWall * rate ** (1 - index), index } as const;
  const profile = await steadyProfile(channel(model, width, viscosity, (2 * atWall * rate) / width), width, options);
  const exact = profile.map(
    (_, cell) => ((2 * index + 1) / (index + 1)) * (1 - Math.abs((2 * cell + 1) / width - 1) ** (1 + 1 / index)),
  );
  return mean(profile.map((value, cell) => Math.abs(value / mean(profile) - exact[cell]))) / mean(exact);
}

const powerLawChannel: Case = {
  name: 'power-law-channel',
  summary:
    'Power-law flow between walls 10, 20, 40 and 100 cells apart, in f64: the mean error of the profile over its mean.',
  source: 'Exact; Yoshino, Hotta, Hirozane and Endo (2007)',
  async run(options) {
    const widths = [10, 20, 40, 100];
    const runs = (['kinetic-scheme', 'single-phase'] as const).flatMap((model) =>
      indices.map((index) => ({ model, index })),
    );
    const checks = await inTurn(runs, async ({ model, index }) => {
      const errors = await inTurn(widths, (width) => powerLawError(model, index, width, options));
      return [
        atLeast(`${model}, n = ${index}: order`, -logarithmicSlope(widths, errors), 1.85),
        atMost(`${model}, n = ${index}: error at 100 cells`, errors.at(-1)!, 0.001),
      ];
    });
    return checks.flat();
  },
};

const darcySlope: Case = {
  name: 'darcy-slope',
  summary:
    'The scene porous-block on 16³ cells, under kinetic-scheme: the slope of log flux against log pressure drop, over a fourfold range.',
  source: 'The generalised Darcy law; Yoshino, Hotta, Hirozane and Endo (2007)',
  run: (options) =>
    inTurn(indices, async (index) => {
      const drops = [1e-4, 2e-4, 4e-4];
      const fluxes = await inTurn(drops, async (drop) => {
        const set = { index, drop, side: 16, viscosity: 0.03, stress: 3e-5 };
        return ((await runScene('porous-block', { ...options, set })).probes.flow as { total: number }).total;
      });
      return withinShare(`n = ${index}: slope`, logarithmicSlope(drops, fluxes), 1 / index, 0.02);
    }),
};

export const powerLawCases = [powerLawChannel, darcySlope];
