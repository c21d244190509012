import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { compareModels } from '../../node.js';
import type { ComparedModel, Scene } from '../../node.js';
import { capillaryFrequency } from '../waves.js';
import { variantOf } from '../variants.js';
import type { Benchmark } from './benchmark.js';

/** One scene for `compare`, and what its probes should have read. */
interface Trial {
  readonly name: string;
  scene(): Scene | Promise<Scene>;
  /** The measured value over the true one. */
  ratio(run: Required<ComparedModel>): number;
}

const slippery = { left: { face: 'x-', wall: { slip: true } }, right: { face: 'x+', wall: { slip: true } } } as const;
const tension = 0.03;

const pair = (first: number, second: number): Pick<Scene, 'fluids' | 'interfaces'> => ({
  fluids: { first: { density: 1000, viscosity: first }, second: { density: 1000, viscosity: second } },
  interfaces: [{ between: ['first', 'second'], tension }],
});

const restingDrop: Trial = {
  name: 'resting drop',
  scene: () => variantOf('resting-drop', { model: 'auto', output: {} }),
  ratio: ({ readings }) =>
    ((readings['inside.pressure']! - readings['outside.pressure']!) * Math.sqrt(readings['drop.volume']! / Math.PI)) /
    tension,
};

const layers: Trial = {
  name: 'layered flow',
  scene: () => ({
    ...pair(0.1, 1),
    domain: { size: [0.012, 0.001], cells: [48, 4], periodic: ['y'] },
    entities: {
      belt: { face: 'x+', wall: { velocity: [0, 0.01] } },
      layer: { shape: { type: 'formula', inside: '6 mm - x' }, fill: 'second' },
    },
    probes: { thin: { type: 'point', position: [0.003, 0.0005] } },
    run: { time: 0.7 },
  }),
  // Ten elevenths of the belt's speed is lost across the thinner half.
  ratio: ({ readings }) => readings['thin.velocity.y']! / ((0.5 * 0.01 * 10) / 11),
};

const wavelength = 0.004;

const wave: Trial = {
  name: 'capillary wave',
  scene: () => ({
    ...pair(0.01, 0.01),
    params: { wavelength },
    domain: { size: [wavelength / 2, 1.5 * wavelength], cells: [32, 96] },
    entities: {
      ...slippery,
      wave: {
        shape: { type: 'formula', inside: 'y - wavelength * (0.75 + cos(2 * pi * x / wavelength) / 50)' },
        fill: 'second',
      },
    },
    probes: { crest: { type: 'point', position: [0, 0.75 * wavelength] } },
    run: { time: 0.07 },
    output: { probesEvery: 2e-4 },
  }),
  ratio({ history }) {
    const speeds = history.map(({ time, values }) => [time, values['crest.velocity.y']!]);
    // The first few milliseconds hold the sound of the start.
    const turns = speeds.slice(1).flatMap(([time, speed], index) => {
      const [earlier, before] = speeds[index];
      return earlier > 0.005 && speed * before < 0 ? time - ((time - earlier) * speed) / (speed - before) : [];
    });
    return (2 * Math.PI) / (turns[2] - turns[0]) / capillaryFrequency((2 * Math.PI) / wavelength, 1e-5, tension / 1000);
  },
};

const bubble: Trial = {
  name: 'rising bubble',
  scene: () => variantOf('rising-bubble', { params: { cells: 64 }, output: {} }),
  // Hysing and others (2009), who start it at a height of 0.5.
  ratio: ({ readings }) => (readings['bubble.centroid.y']! - 0.5) / (1.081 - 0.5),
};

export const accuracyBenchmark: Benchmark = {
  name: 'accuracy',
  async *run({ backend, threads = 1, models }) {
    const out = await mkdtemp(join(tmpdir(), 'meniscus-accuracy-'));
    try {
      for (const trial of [restingDrop, layers, wave, bubble]) {
        const file = join(out, 'scene.json');
        await writeFile(file, JSON.stringify(await trial.scene()));
        for (const run of (await compareModels(file, { backend, threads, models, out, overwrite: true })).models) {
          if (run.stopped === 'declined') continue;
          const name = `${trial.name}, ${run.model}`;
          const error = run.readings ? trial.ratio(run as Required<ComparedModel>) - 1 : NaN;
          yield { name: `${name}: error`, value: 100 * error, unit: run.readings ? '%' : `(${run.stopped})` };
          yield { name: `${name}: length`, value: run.steps ?? NaN, unit: 'steps' };
          if (trial === restingDrop)
            yield { name: `${name}: spurious speed`, value: run.greatestSpeed ?? NaN, unit: 'm/s' };
        }
      }
    } finally {
      await rm(out, { recursive: true, force: true });
    }
  },
};
