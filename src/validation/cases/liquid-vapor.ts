import { checkScene, range } from '../../node.js';
import type { Scene, SimulationOptions } from '../../node.js';
import { atLeast, atMost, finalFields, inTurn, simulate, within, withinShare } from '../case.js';
import type { Case } from '../case.js';
import { mirrors } from '../scenes.js';
import { variantOf } from '../variants.js';
import { mean, total } from '../statistics.js';

const median = (values: Iterable<number>): number => [...values].sort((a, b) => a - b).at([...values].length / 2)!;

/** The Maxwell construction of the fluid of Seta and others, at 0.9 of its critical temperature. */
const maxwell = { liquid: 5.801, vapor: 1.49 };

interface RestingDrop {
  readonly liquid: number;
  readonly vapor: number;
  readonly jump: number;
  /** That of a sharp drop with the same mass. */
  readonly radius: number;
}

/** Of a quarter of a drop, which lies in the first corner of a square box whose walls slip. */
function restingDrop(scene: Scene, side: number, radius: number, options: SimulationOptions): Promise<RestingDrop> {
  const drop = { shape: { type: 'sphere', center: [0, 0], radius }, fill: 'liquid' } as const;
  const entities = { ...mirrors('x-', 'x+', 'y-', 'y+'), drop };
  const domain = { size: [side, side], spacing: scene.domain.spacing };
  return simulate({ ...scene, domain, entities, probes: {} }, options, async (simulation) => {
    await simulation.run();
    const [density, pressure] = (await simulation.frame(['density', 'pressure'])).fields.map(({ values }) => values);
    const [liquid, vapor] = [density[0], density.at(-1)!];
    const share = (mean([...density]) - vapor) / (liquid - vapor);
    return { liquid, vapor, jump: pressure[0] - pressure.at(-1)!, radius: 2 * side * Math.sqrt(share / Math.PI) };
  });
}

/** The greatest departure from the mean velocity at the end, when drop and vapour should move as one. */
async function strayCurrent(model: 'shan-chen' | 'lee-binary', options: SimulationOptions): Promise<number> {
  const [velocity] = await finalFields(
    await variantOf('moving-drop', { model, run: { steps: 50_000 } }),
    options,
    'velocity',
  );
  const [across, along] = [0, 1].map((axis) => [...velocity.filter((_, index) => index % 2 === axis)]);
  const drift = mean(along);
  return along.reduce((most, speed, cell) => Math.max(most, Math.hypot(across[cell], speed - drift)), 0);
}

/** The greatest error of the temperature, over the difference between the walls. */
async function couetteError(phase: number, brinkman: number, options: SimulationOptions): Promise<number> {
  const [temperature] = await finalFields('heated-couette', { ...options, set: { phase, brinkman } }, 'temperature');
  const errors = range(32).map((row) => {
    const y = (row + 0.5) / 16 - 1;
    return Math.abs(((temperature[4 * row] - 0.9) * brinkman) / 0.02 - (1 + y) / 2 - (brinkman / 8) * (1 - y ** 2));
  });
  return Math.max(...errors);
}

export const liquidVaporCases: Case[] = [
  {
    name: 'shan-chen-densities',
    summary: 'A drop of radius 20 at G = −4.3 and τ = 1, with a quarter of it in 50² cells',
    source: 'Chiappini and others (2010), Eq. 3.1',
    async run(options) {
      // The scene cannot give G. These are the inputs from which the model derives −4.3, with ρ₀ = 1.
      const [liquid, vapor] = [1.28068, 0.324847].map((density) => ({ density, viscosity: density / 6 }));
      const interfaces = [{ between: ['vapor', 'liquid'], tension: 0.0105 }];
      const scene = await variantOf('moving-drop', { fluids: { vapor, liquid }, interfaces });
      const drop = await restingDrop(scene, 50, 20, options);
      const { lattice } = await checkScene(scene, options);
      return [
        within('G', Number(lattice['coupling G']), -4.3, 1e-4),
        withinShare('density of the liquid', drop.liquid, 1.29, 0.03),
        withinShare('density of the vapour', drop.vapor, 0.33, 0.03),
        withinShare('tension', drop.jump * drop.radius, 0.0104, 0.05),
      ];
    },
  },
  {
    name: 'moving-drop',
    summary:
      'A drop of radius 20 at We 3 in 100 × 300 cells: the greatest speed relative to the mean, after 50,000 steps, when the sound of the launch has died away',
    source: 'Chiappini and others (2010), §3.2',
    async run(options) {
      const [shanChen, lee] = await inTurn(['shan-chen', 'lee-binary'] as const, (model) =>
        strayCurrent(model, options),
      );
      return [atLeast('with shan-chen, against lee-binary', shanChen, lee)];
    },
  },
  {
    name: 'heated-couette',
    summary:
      'Couette flow with viscous heating on 4 × 32 cells: the greatest error of the temperature, over the difference between the walls',
    source: 'exact (Seta and others, Eq. 46)',
    run: (options) =>
      inTurn(
        Object.entries(maxwell).flatMap(([name, phase]) => [5, 10].map((brinkman) => ({ name, phase, brinkman }))),
        async ({ name, phase, brinkman }) =>
          atMost(`${name} at Br ${brinkman}`, await couetteError(phase, brinkman, options), 0.01),
      ),
  },
  {
    name: 'van-der-waals-laplace',
    summary:
      'Drops of radius 10 to 32 cells at 0.9 of the critical temperature, each in a box of twice its diameter, by quarters',
    source: "Laplace's law",
    async run(options) {
      const drops = await inTurn([5, 7, 10, 16], async (radius) => {
        const model = { type: 'thermal-van-der-waals', gasConstant: 1, saturationTemperature: 0.9 } as const;
        const scene = await variantOf('quench', { model, run: { time: 1000 + 12 * radius ** 2 } });
        return restingDrop(scene, 2 * radius, radius, options);
      });
      const slope =
        total(drops.map(({ jump, radius }) => jump / radius)) / total(drops.map(({ radius }) => radius ** -2));
      const departure = Math.max(...drops.map(({ jump, radius }) => Math.abs((jump * radius) / slope - 1)));
      return [
        atMost('greatest departure of a pressure jump from a line through the origin', departure, 0.03),
        withinShare("that line's slope, against the scene's tension", slope, 0.24, 0.05),
      ];
    },
  },
  {
    name: 'quench',
    summary:
      'A van der Waals fluid of density 3.33 ± 5% at 0.9 of its critical temperature, on 128² cells until t = 1280',
    source: 'the Maxwell construction',
    async run(options) {
      const [density] = await finalFields('quench', options, 'density');
      const gap = maxwell.liquid - maxwell.vapor;
      const [liquid, vapor] = [1, -1].map((side) =>
        density.filter((value) => side * (value - maxwell.vapor - gap / 2) > 0),
      );
      const isBulk = (value: number): boolean =>
        Object.values(maxwell).some((bulk) => Math.abs(value - bulk) < gap / 10);
      return [
        atLeast('share of the cells that lie in a bulk phase', density.filter(isBulk).length / density.length, 0.5),
        withinShare('median density of the liquid', median(liquid), maxwell.liquid, 0.05),
        withinShare('median density of the vapour', median(vapor), maxwell.vapor, 0.05),
      ];
    },
  },
];
