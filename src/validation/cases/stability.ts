import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { checkScene, DivergedError, sweepScene } from '../../node.js';
import type { Scene, SimulationOptions, SweepCase } from '../../node.js';
import { atLeast, atMost, inTurn, simulate, within } from '../case.js';
import type { Case, Check } from '../case.js';
import { topSpeed } from '../measure.js';
import { mirrors } from '../scenes.js';

const [diameter, jetSpeed, jetSteps] = [10, 0.05, 3000];

/** Saito and others, Table V: molten uranium dioxide in sodium, at Re 1.1e6, We 93,000 and Fr 200. */
function reactorJet(collision: 'bgk' | 'central-moments'): Scene {
  const [width, depth] = [4 * diameter, 12 * diameter];
  const viscosity = (jetSpeed * diameter) / 1.1e6;
  return {
    units: 'lattice',
    domain: { size: [width, depth, width] },
    model: { type: 'color-gradient', lattice: 'D3Q27', collision },
    gravity: [0, -(jetSpeed ** 2) / (200 * diameter), 0],
    fluids: {
      sodium: { density: 1 / 10.1, viscosity: viscosity / 1.4 / 10.1 },
      melt: { density: 1, viscosity },
    },
    interfaces: [{ between: ['sodium', 'melt'], tension: (jetSpeed ** 2 * diameter) / 9.3e4 }],
    entities: {
      ...mirrors('x-', 'x+', 'y+', 'z-', 'z+'),
      nozzle: {
        face: 'y+',
        shape: { type: 'sphere', center: [width / 2 + 0.2, depth, width / 2 - 0.1], radius: diameter / 2 },
        inlet: { velocity: [0, -jetSpeed, 0], fluid: 'melt' },
      },
      bottom: { face: 'y-', outlet: {} },
    },
    probes: { jet: { type: 'jet', inlet: 'nozzle' } },
    run: { steps: jetSteps },
  };
}

async function jets(options: SimulationOptions): Promise<Check[]> {
  const steady = await simulate(reactorJet('central-moments'), options, async (simulation) => {
    const { steps, probes } = await simulation.run();
    const { penetration } = probes.jet as { penetration: number };
    return [
      atLeast('central moments: steps', steps, jetSteps),
      atMost("central moments: greatest speed over the nozzle's", (await topSpeed(simulation)) / jetSpeed, 3),
      atLeast('central moments: penetration in diameters', penetration / diameter, 8),
    ];
  });
  const lasted = await simulate(reactorJet('bgk'), options, (simulation) =>
    simulation.run().then(
      ({ steps }) => steps,
      (error: unknown) => (error instanceof DivergedError ? error.divergence.step : Promise.reject(error)),
    ),
  );
  return [...steady, atMost('BGK: steps until it diverges', lasted, jetSteps - 1)];
}

/** The middle plane of Datadien, Di Staso and Toschi's drop, with the params of the scene accelerated-drop. */
const planeDrop: Scene = {
  units: 'lattice',
  params: { ratio: 1, viscosity: 1, acceleration: 0, duration: 1 },
  domain: { size: [64, 64], periodic: ['x', 'y'] },
  model: { type: 'color-gradient', collision: 'central-moments' },
  gravity: ['acceleration', 0],
  fluids: {
    ambient: { density: 1, viscosity: '2 * viscosity' },
    drop: { density: 'ratio', viscosity: 'ratio * viscosity' },
  },
  interfaces: [{ between: ['ambient', 'drop'], tension: 1e-4 }],
  entities: { ball: { shape: { type: 'sphere', center: [32, 32], radius: 12 }, fill: 'drop' } },
  probes: { shape: { type: 'drops', fluid: 'drop' } },
  run: { time: 'duration' },
};

interface Survey {
  readonly scene: Scene | string;
  readonly set: { readonly duration: number; readonly [name: string]: number };
  readonly vary: Record<'ratio' | 'viscosity' | 'acceleration', number[]>;
}

/** A run must diverge if and only if `check` calls it unstable. One that ends must leave one drop, at the right speed. */
function judge({ params, stopped, readings }: SweepCase, warnings: readonly string[], duration: number): Check[] {
  const warned = warnings.some((warning) => warning.includes('unstable'));
  const [ratio, viscosity, acceleration] = [params.ratio, params.viscosity, params.acceleration].map(Number);
  const label = `ratio ${ratio}, viscosity ${viscosity.toExponential(1)}, acceleration ${acceleration && acceleration.toExponential()}`;
  const diverged = { time: 0, diverged: 1 }[stopped] ?? NaN;
  const agreement = within(`${label}: diverged, against warned`, diverged, Number(warned), 0);
  if (diverged) return [agreement];
  const speed = readings['shape.count'] === 1 ? readings['shape.velocity.x']! : NaN;
  return [agreement, within(`${label}: speed of the one drop`, speed, acceleration * duration, 0.001)];
}

async function stabilityMap({ scene, set, vary }: Survey, { backend, threads }: SimulationOptions): Promise<Check[]> {
  const out = await mkdtemp(join(tmpdir(), 'meniscus-map-'));
  try {
    const file = typeof scene === 'string' ? scene : join(out, 'scene.json');
    if (file !== scene) await writeFile(file, JSON.stringify(scene));
    const { cases } = await sweepScene(file, { backend, threads: 1, jobs: threads, out, set, vary });
    const judged = await inTurn(cases, async (each) =>
      judge(each, (await checkScene(file, { backend, set: { ...set, ...each.params } })).warnings, set.duration),
    );
    return judged.flat();
  } finally {
    await rm(out, { recursive: true, force: true });
  }
}

/** The paper's densities, and its greatest and least viscosity. */
const corners = { ratio: [1, 1000], viscosity: [1 / 300, 1 / 300_000] };

export const stabilityCases: Case[] = [
  {
    name: 'reactor-jet',
    summary:
      'A melt jet at Re 1.1e6 and density ratio 10, 10 cells wide, on 40 × 120 × 40 cells of D3Q27 for 3000 steps',
    source: 'Saito and others 2018',
    run: jets,
  },
  {
    name: 'stability-map-2d',
    summary:
      'A sweep of resting and accelerated drops of radius 12, on 64 × 64 cells for 100,000 steps, against the warnings of check',
    source: 'Datadien, Di Staso and Toschi 2023',
    run: (options) =>
      stabilityMap(
        { scene: planeDrop, set: { duration: 100_000 }, vary: { ...corners, acceleration: [0, 1e-6, 1e-5] } },
        options,
      ),
  },
  {
    name: 'stability-map-3d',
    summary:
      'A sweep of the scene accelerated-drop, of radius 8 on 24³ cells of D3Q27 for 10,000 steps, against the warnings of check',
    source: 'Datadien, Di Staso and Toschi 2023',
    run: (options) =>
      stabilityMap(
        {
          scene: 'accelerated-drop',
          set: { side: 24, duration: 10_000 },
          vary: { ...corners, viscosity: [1 / 300_000], acceleration: [0, 1e-5, 1e-4] },
        },
        options,
      ),
  },
];
