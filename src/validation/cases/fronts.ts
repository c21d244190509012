import { range } from '../../node.js';
import type { Scene, Simulation, SimulationOptions } from '../../node.js';
import { atLeast, atMost, inTurn, simulate, withinShare } from '../case.js';
import type { Case, Check } from '../case.js';
import { hysingChecks } from '../rising-bubble.js';

const paper = 'Shin and Juric 2009';

type Readings = {
  front: { volume: number; centroid: number[]; roundness: number; reconstructions: number };
  bubble: { velocity: number[] };
};

/** A bundled scene's probes at the start and after each of `count` equal parts of its run, and its events. */
export function history(
  scene: string | Scene,
  options: SimulationOptions,
  count: number,
  set: SimulationOptions['set'] = {},
): Promise<{ samples: Readings[]; events: string[] }> {
  return simulate(scene, { ...options, set }, async (simulation) => {
    const events: string[] = [];
    simulation.events$.subscribe(({ type }) => events.push(type));
    const samples = await inTurn(range(count + 1), async (part) => {
      await simulation.advance(
        Math.round((part * simulation.prepared.timing.lastStep) / count) - simulation.instant.step,
      );
      return (await simulation.sample()).probes as Readings;
    });
    return { samples, events };
  });
}

/** The greatest departure from the first volume, in percent. */
export const volumeError = (samples: readonly Readings[]): number =>
  100 * Math.max(...samples.map(({ front }) => Math.abs(front.volume / samples[0].front.volume - 1)));

const zalesak = (body: 'disk' | 'sphere', limit: number): Case => ({
  name: `front-zalesak-${body}`,
  summary: `One turn of the slotted ${body}, on 100 cells a side.`,
  source: paper,
  async run(options) {
    const { samples } = await history(`zalesak-${body}`, options, 1);
    return [
      atMost('change of volume, %', volumeError(samples), limit),
      atLeast('reconstructions', samples[1].front.reconstructions, 60),
    ];
  },
});

/** Water in air, as in the bundled scene `static-drop`. The step is 0.05. */
export function staticDrop(curvature: 'compact' | 'hybrid', steps: number): Scene {
  return {
    domain: { size: [1, 1, 1], cells: [20, 20, 20] },
    model: { type: 'front-tracking', curvature, reconstructEvery: 0.5 },
    fluids: { air: { density: 1, viscosity: 'sqrt(1e-3) / 100' }, water: { density: 1000, viscosity: 'sqrt(1e-3)' } },
    interfaces: [{ between: ['air', 'water'], tension: 1 }],
    entities: { drop: { shape: { type: 'sphere', center: [0.5, 0.5, 0.5], radius: 0.25 }, fill: 'water' } },
    run: { steps, dt: 0.05 },
  };
}

/** The largest speed along an axis after each step, and the pressure jump at the end. */
export async function parasiticCurrents(simulation: Simulation): Promise<{ speeds: number[]; jump: number }> {
  const speeds = await inTurn(range(simulation.prepared.timing.lastStep), async () => {
    await simulation.advance(1);
    return Math.max(...(await simulation.field('velocity')).values.map(Math.abs));
  });
  const { values } = await simulation.field('pressure');
  return { speeds, jump: values[10 + 20 * (10 + 20 * 10)] - values[0] };
}

/** The largest change of speed in the first step on a rebuilt front, over the largest in any other step. */
export function spikeRatio(speeds: readonly number[]): number {
  const changes = speeds.map((speed, step) => Math.abs(speed - (speeds[step - 1] ?? 0)));
  const largest = (rebuilt: boolean): number =>
    Math.max(...changes.filter((_, step) => (step > 0 && step % 10 === 0) === rebuilt));
  return largest(true) / largest(false);
}

async function trackedBubble(options: SimulationOptions, cells: number): Promise<Check[]> {
  const { samples } = await history('tracked-bubble', options, 100, { cells });
  const rise = {
    height: samples.at(-1)!.front.centroid[1],
    leastCircularity: Math.min(...samples.map(({ front }) => front.roundness)),
    greatestSpeed: Math.max(...samples.map(({ bubble }) => bubble.velocity[1])),
  };
  return hysingChecks(rise, 0.01, 0.02);
}

const topology = (scene: string, event: string, summary: string): Case => ({
  name: `front-${scene}`,
  summary,
  source: 'conservation of volume',
  async run(options) {
    const { samples, events } = await history(scene, options, 40);
    return [
      atLeast(`${event} events`, events.filter((type) => type === event).length, 1),
      atMost('change of volume, %', volumeError(samples), 1),
    ];
  },
});

export const frontCases: Case[] = [
  zalesak('disk', 0.001),
  zalesak('sphere', 0.1),
  {
    name: 'front-vortex',
    summary: 'The vortex in a box, reversed with T = 8, on 32² to 256² cells.',
    source: paper,
    async run(options) {
      const runs = await inTurn([32, 64, 128, 256], (cells) => history('vortex-in-a-box', options, 8, { cells }));
      const order = (errors: number[]): number => Math.log2(errors[0] / errors.at(-1)!) / (errors.length - 1);
      const atEnd = runs.map(({ samples }) => volumeError([samples[0], samples[8]]));
      return [
        atLeast('order of the greatest area error', order(runs.map(({ samples }) => volumeError(samples))), 2),
        // On 32² cells, a loss of 3% and a later gain happen to cancel.
        atLeast('order of the area error at T, from 64²', order(atEnd.slice(1)), 2),
      ];
    },
  },
  {
    name: 'front-deformation',
    summary: 'A sphere stretched into a sheet and back, with T = 3, on 100³ cells.',
    source: paper,
    run: async (options) => [
      atMost('change of volume, %', volumeError((await history('deformed-sphere', options, 1)).samples), 0.22),
    ],
  },
  {
    name: 'front-static-drop',
    summary: 'A water drop in air on 20³ cells, rebuilt every 10 of 200 steps.',
    source: `${paper}; Laplace's law`,
    async run(options) {
      const [compact, hybrid] = await inTurn(['compact', 'hybrid'] as const, (curvature) =>
        simulate(staticDrop(curvature, 200), options, parasiticCurrents),
      );
      return [
        atLeast('parasitic currents, hybrid over compact', Math.max(...hybrid.speeds) / Math.max(...compact.speeds), 5),
        atMost('change of speed at a reconstruction, over that in other steps', spikeRatio(compact.speeds), 1.5),
        withinShare('pressure jump', compact.jump, 8, 0.01),
      ];
    },
  },
  {
    name: 'front-bubble-2d',
    summary: 'The rising bubble, case 1, on 64 × 128 cells.',
    source: 'Hysing and others 2009',
    run: (options) => trackedBubble(options, 64),
  },
  {
    name: 'front-bubble-3d',
    summary: 'A bubble rising between walls, on 32 × 32 × 96 cells.',
    source: paper,
    async run(options) {
      const { samples } = await history('tracked-bubble-3d', options, 1);
      return [
        withinShare('terminal Reynolds number', samples[1].bubble.velocity[2], 20.5, 0.03),
        atMost('change of volume, %', volumeError(samples), 1),
      ];
    },
  },
  topology('merging-drops', 'coalescence', 'Two water drops meet in air, on 48 × 32 × 32 cells.'),
  topology('pinching-thread', 'break-up', 'A thread of radius 5 cells pinches off, on 90 × 25 × 25 cells.'),
];
