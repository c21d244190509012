import type { Simulation, SimulationOptions } from '../../node.js';
import { atLeast, atMost, finalFields, inTurn, simulate } from '../case.js';
import type { Case } from '../case.js';
import { total } from '../statistics.js';
import { variantOf } from '../variants.js';

const source = 'Takada, Matsumoto, Matsumoto, Kurihara and Hokari (2015)';

/** In cells. */
async function centroidOf(simulation: Simulation): Promise<number[]> {
  const { drop } = (await simulation.sample()).probes as { drop: { centroid: number[] } };
  return drop.centroid.map((value) => value / simulation.units.dx);
}

const [firstEotvos, increment] = [2, 0.2];

/** The least Eötvös number at which the drop spills. Each is held until the drop rests, so that no lag counts. */
async function spillThreshold(side: number, options: SimulationOptions): Promise<number> {
  const scene = await variantOf('drop-at-an-edge', { run: { steps: 2e6, dt: '0.1 us' } });
  return simulate(scene, { ...options, set: { side, eotvos: firstEotvos, ramp: '0.3 ms' } }, async (simulation) => {
    await simulation.advance(12_000);
    for (let eotvos = firstEotvos; eotvos < 12; eotvos += increment) {
      simulation.set('eotvos', eotvos);
      for (let [height, fall] = [(await centroidOf(simulation))[1], Infinity]; fall > 0.004; height -= fall) {
        await simulation.advance(2000);
        const { below } = (await simulation.sample()).probes as { below: Record<string, number> };
        if (below['fraction.water'] > 0.5) return eotvos;
        fall = height - (await centroidOf(simulation))[1];
      }
    }
    return NaN;
  });
}

/** How many cells the contact line ends beyond the start of the strip. */
async function overrun(strip: number, options: SimulationOptions): Promise<number> {
  const [fraction] = await finalFields('drop-at-a-strip', { ...options, set: { strip } }, 'fraction.water');
  return total(fraction.subarray(0, 64)) - 32;
}

/** How many cells the drop moves in the second half of the run. */
function lateTravel(set: Record<string, string>, options: SimulationOptions): Promise<number> {
  return simulate('grooved-wall', { ...options, set }, async (simulation) => {
    const [half, end] = await inTurn([8000, 8000], async (steps) => {
      await simulation.advance(steps);
      return (await centroidOf(simulation))[0];
    });
    return end - half;
  });
}

export const texturedWallCases: Case[] = [
  {
    name: 'spill-over-an-edge',
    summary: `A drop of radius 32 on a block, in 64 × 72 cells, as its Eötvös number grows in steps of ${increment}`,
    source,
    async run(options) {
      const [wetting, neutral, repelling] = await inTurn([60, 90, 113], (side) => spillThreshold(side, options));
      return [
        atLeast('threshold at 60°, against the first Eötvös number tried', wetting, firstEotvos + increment / 2),
        atLeast('threshold at 90°, against that at 60°', neutral, wetting + increment / 2),
        atLeast('threshold at 113°, against that at 90°', repelling, neutral + increment / 2),
      ];
    },
  },
  {
    name: 'pinning-strip',
    summary:
      'A drop of radius 32 at Eötvös number 4.6, in 64 × 40 cells; it is pinned if it ends within an interface’s width',
    source,
    run: async (options) => [
      atMost('cells that it spreads onto a strip of 150°', await overrun(150, options), 4),
      atLeast('onto one of 120°', await overrun(120, options), 4),
      atLeast('onto one of 90°', await overrun(90, options), 4),
    ],
  },
  {
    name: 'grooves',
    summary:
      'A drop of radius 16 at Re 10.5 and Ca 0.00253, in a channel 40 × 30 cells across (the paper’s 42 × 32, less its walls), from t U / d = 2.6 to 5.2',
    source,
    run: async (options) => [
      atLeast(
        'cells that it moves over grooves 4 wide, against their pitch',
        await lateTravel({ groove: '20 um' }, options),
        8,
      ),
      atMost('cells that it moves over grooves 8 wide', Math.abs(await lateTravel({ groove: '40 um' }, options)), 1),
    ],
  },
  {
    name: 'grooves-in-a-wider-channel',
    summary: 'The same, with all of the paper’s 42 × 32 cells taken as fluid',
    source,
    async run(options) {
      const travel = await lateTravel({ groove: '20 um', width: '210 um', height: '160 um' }, options);
      return [atLeast('cells that it moves over grooves 4 wide, against their pitch', travel, 8)];
    },
  },
];
