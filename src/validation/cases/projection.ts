import { range } from '../../node.js';
import type { Scene, Simulation, SimulationOptions } from '../../node.js';
import { atLeast, atMost, inTurn, simulate, within } from '../case.js';
import type { Case, Check } from '../case.js';
import { obstacleCourse, poissonTrial } from '../poisson-trial.js';
import { hysingChecks, risingBubble } from '../rising-bubble.js';
import { variantOf } from '../variants.js';

const pressureSolver: Case = {
  name: 'pressure-solver',
  summary: 'Six digits of the pressure among bubbles and obstacles, at a density ratio of 1000.',
  source: 'the residual, worked out afresh',
  async run(options) {
    const sizes = [...[64, 128, 256, 512, 1024].map((side) => [side, side]), [333, 217], [128, 128, 128]];
    const checks = await inTurn(sizes, async (size) => {
      const trial = await poissonTrial(obstacleCourse(size), { solver: 'multigrid', tolerance: 1e-6 }, options);
      const grid = size.join(' × ');
      return [
        atMost(`iterations, ${grid}`, trial.iterations, 20),
        atMost(`residual, ${grid}`, trial.trueResidual, 1e-6),
      ];
    });
    return checks.flat();
  },
};

const hysing = (model: 'auto' | 'projection' | 'allen-cahn', shapeShare: number, speedShare: number): Case => ({
  name: `rising-bubble-${model}`,
  summary: `The first rising bubble on 128 × 256, with model: ${model}.`,
  source: 'Hysing and others 2009',
  run: async (options) => hysingChecks(await risingBubble(model, 128, options), shapeShare, speedShare),
});

/** Runs until the fluid first breaks up, or to the end. Gives how often it did. */
async function breakUps(simulation: Simulation, fluid: string): Promise<number> {
  let count = 0;
  simulation.events$.subscribe((event) => {
    if (event.type !== 'break-up' || event.fluid !== fluid) return;
    count++;
    simulation.stop();
  });
  await simulation.run();
  return count;
}

const shear = (reynolds: number, capillary: number, breaks: boolean): Case => ({
  name: `shear-re${reynolds}-ca${capillary}`,
  summary: `A drop of radius 10 in 3D shear ${breaks ? 'breaks up' : 'comes to a steady shape'}, with index-function.`,
  source: 'Inamuro, Tomita and Ogino',
  async run(options) {
    const scene = await variantOf('drop-breakup', { output: { probesEvery: '1 / shearRate' } });
    return simulate(
      scene,
      { ...options, set: { reynolds, capillary, strain: breaks ? 100 : 15 } },
      async (simulation) => {
        const history: number[] = [];
        simulation.probes$.subscribe(({ probes }) =>
          history.push((probes.shape as Record<string, number>).deformation),
        );
        const count = await breakUps(simulation, 'water');
        if (breaks) return [atLeast('break-ups', count, 1)];
        return [
          atMost('break-ups', count, 0),
          within('deformation, against that 3 / γ̇ earlier', history.at(-1)!, history.at(-4)!, 0.005),
        ];
      },
    );
  },
});

/** The diameter of the contour ½ along x, in the row nearest to the middle of a cube whose side is odd. */
function diameterOf(fraction: ArrayLike<number>, side: number): number {
  const middle = (fraction.length - 1) / 2;
  const outside = range(side >> 1).find((step) => fraction[middle + step] < 0.5);
  if (!outside) return 0;
  const [inner, outer] = [fraction[middle + outside - 1], fraction[middle + outside]];
  return 2 * (outside - (0.5 - outer) / (inner - outer));
}

/** The share of its first diameter that a resting drop keeps (Miyatsu, Yoshino and Suzuki, §3.1). */
function keptDiameter(diameter: number, steps: number, options: SimulationOptions): Promise<number> {
  const side = diameter + 25;
  const scene: Scene = {
    units: 'lattice',
    domain: { size: [side, side, side], periodic: ['x', 'y', 'z'] },
    model: 'allen-cahn',
    fluids: { gas: { density: 1, viscosity: 0.016 }, liquid: { density: 800, viscosity: 0.8 } },
    interfaces: [{ between: ['gas', 'liquid'], tension: 0.4 }],
    entities: {
      drop: { shape: { type: 'sphere', center: range(3).map(() => side / 2), radius: diameter / 2 }, fill: 'liquid' },
    },
    run: { steps },
  };
  return simulate(scene, options, async (simulation) => {
    const measure = async (): Promise<number> => diameterOf((await simulation.field('fraction.liquid')).values, side);
    const first = await measure();
    await simulation.run();
    return (await measure()) / first;
  });
}

const restingDrop = (diameter: number, least: number): Case => ({
  name: `lasting-drop-${diameter}`,
  summary: `A drop ${diameter} cells wide rests for 30,000 steps at a density ratio of 800, with allen-cahn.`,
  source: 'Miyatsu, Yoshino and Suzuki',
  run: async (options) => [atLeast('share of the diameter kept', await keptDiameter(diameter, 30_000, options), least)],
});

/** The greatest difference between the liquid's fraction and its mirror image, over the three axes. */
export async function collisionAsymmetry(scene: Scene, options: SimulationOptions): Promise<Check[]> {
  return simulate(scene, options, async (simulation) => {
    let merged = 0;
    simulation.events$.subscribe(({ type, fluid }) => (merged += Number(type === 'coalescence' && fluid === 'liquid')));
    await simulation.run();
    const { values } = await simulation.field('fraction.liquid');
    let stride = 1;
    const checks = simulation.world.grid.size.map((side, axis) => {
      let greatest = 0;
      values.forEach((value, cell) => {
        const image = cell + (side - 1 - 2 * (Math.floor(cell / stride) % side)) * stride;
        greatest = Math.max(greatest, Math.abs(value - values[image]));
      });
      stride *= side;
      return atMost(`asymmetry of the fraction in ${'xyz'[axis]}`, greatest, 1e-6);
    });
    return [atLeast('coalescences', merged, 1), ...checks];
  });
}

const collision: Case = {
  name: 'drop-collision',
  summary: 'Drops 24 cells wide meet head-on at We 100 and a density ratio of 942, to t* = 10, with allen-cahn.',
  source: 'symmetry; Miyatsu, Yoshino and Suzuki',
  run: async (options) => collisionAsymmetry(await variantOf('drop-collision', { output: {} }), options),
};

const bubbleAndBlock: Case = {
  name: 'bubble-and-block',
  summary: 'A bubble rises against a block on 128², with projection.',
  source: 'Yoshino, Nakamura and Takeuchi',
  async run(options) {
    const scene = await variantOf('bubble-and-block', { output: {} });
    const [whole, split] = await inTurn([0.92, 92], (eotvos) =>
      simulate(scene, { ...options, set: { eotvos } }, async (simulation) => ({
        count: await breakUps(simulation, 'gas'),
        height: ((await simulation.sample()).probes.bubble as Record<string, number[]>).centroid[1],
      })),
    );
    return [
      atMost('break-ups at Eötvös 0.92', whole.count, 0),
      within('its height, against one radius under the block', whole.height, 0.385, 0.03),
      atLeast('break-ups at Eötvös 92', split.count, 1),
    ];
  },
};

export const projectionCases: Case[] = [
  pressureSolver,
  hysing('auto', 0.01, 0.02),
  hysing('projection', 0.03, 0.05),
  hysing('allen-cahn', 0.03, 0.05),
  bubbleAndBlock,
  shear(0.2, 0.3, false),
  shear(0.2, 0.45, true),
  shear(1, 0.3, true),
  shear(10, 0.2, true),
  restingDrop(40, 0.996),
  restingDrop(20, 0.991),
  restingDrop(10, 0.976),
  collision,
];
