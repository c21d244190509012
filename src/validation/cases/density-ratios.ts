import { range } from '../../node.js';
import type { Scene, SimulationOptions } from '../../node.js';
import { atMost, finalFields, inTurn, simulate, withinShare } from '../case.js';
import type { Case, Check } from '../case.js';
import { greatestSpeed, radiusOf } from '../measure.js';
import { mirrors, restingDrop } from '../scenes.js';
import { total } from '../statistics.js';

export interface HeavyDrop {
  readonly model: Scene['model'];
  readonly axes: number;
  readonly radius: number;
  readonly ratio: number;
  readonly steps: number;
}

/** Saito and others' resting drop, in one corner of its box: the tension that its pressure implies over the stated one. */
export async function heavyDrop(
  { model, axes, radius, ratio, steps }: HeavyDrop,
  options: SimulationOptions,
): Promise<{ tension: number; speed: number }> {
  const tension = 3.5556e-4;
  const faces = ['x-', 'x+', 'y-', 'y+', 'z-', 'z+'].slice(0, 2 * axes);
  const scene: Scene = {
    units: 'lattice',
    domain: { size: range(axes).map(() => radius + 11) },
    model,
    fluids: { blue: { density: 1, viscosity: 1 / 6 }, red: { density: ratio, viscosity: ratio / 6 } },
    interfaces: [{ between: ['blue', 'red'], tension }],
    entities: {
      ...mirrors(...faces),
      drop: { shape: { type: 'sphere', center: range(axes).fill(0), radius }, fill: 'red' },
    },
    run: { steps },
  };
  const [pressure, fraction, velocity] = await finalFields(scene, options, 'pressure', 'fraction.red', 'velocity');
  const measuredRadius = radiusOf(total(fraction) * 2 ** axes, axes);
  return {
    tension: ((pressure[0] - pressure.at(-1)!) * measuredRadius) / (axes - 1) / tension,
    speed: greatestSpeed(velocity, axes),
  };
}

async function laplace(ratio: number, options: SimulationOptions): Promise<Check[]> {
  const model = {
    type: 'color-gradient',
    lattice: 'D3Q27',
    collision: 'central-moments',
    surface: 'corrected-force',
  } as const;
  const { tension, speed } = await heavyDrop({ model, axes: 3, radius: 25, ratio, steps: 8000 }, options);
  return [
    withinShare(`ratio ${ratio}: tension over stated`, tension, 1, 0.005),
    atMost(`ratio ${ratio}: spurious speed`, speed, 1.3e-4),
  ];
}

/** The period of a standing capillary wave between deep layers, over 2π √((ρ + ρ′) / σ k³). */
export function wavePeriod(ratio: number, length: number, options: SimulationOptions): Promise<number> {
  const k = (2 * Math.PI) / length;
  const tension = 0.01 * (1 + ratio);
  const period = 2 * Math.PI * Math.sqrt((1 + ratio) / (tension * k ** 3));
  const scene: Scene = {
    units: 'lattice',
    domain: { size: [length / 2, 1.5 * length] },
    model: 'color-gradient',
    fluids: { light: { density: 1, viscosity: 5e-4 }, heavy: { density: ratio, viscosity: 5e-4 * ratio } },
    interfaces: [{ between: ['light', 'heavy'], tension }],
    entities: {
      ...mirrors('x-', 'x+', 'y-', 'y+'),
      pool: {
        shape: { type: 'formula', inside: `y - ${0.75 * length} - ${length / 100} * cos(${k} * x)` },
        fill: 'heavy',
      },
    },
    run: { steps: Math.ceil(2 * period) },
  };
  return simulate(scene, options, async (simulation) => {
    const interval = Math.ceil(period / 40);
    const crossings: number[] = [];
    let before = 1;
    while (crossings.length < 3 && simulation.instant.step < 2 * period) {
      await simulation.advance(interval);
      const [{ values }] = (await simulation.frame(['fraction.heavy'])).fields;
      const height = total(Array.from(values, (share, cell) => share * Math.cos(k * ((cell % (length / 2)) + 0.5))));
      if (height * before < 0) crossings.push(simulation.instant.step - (interval * height) / (height - before));
      before = height;
    }
    return (crossings[2] - crossings[0]) / period;
  });
}

/** Round Wu, Tsutahara and Tajiri's resting drop. */
export async function spuriousSpeed(choices: object, steps: number, options: SimulationOptions): Promise<number> {
  const scene = restingDrop({ type: 'color-gradient', collision: 'bgk', ...choices }, 2, 15, 0.001);
  return greatestSpeed((await finalFields({ ...scene, run: { steps } }, options, 'velocity'))[0], 2);
}

export const densityRatioCases: Case[] = [
  {
    name: 'laplace-density-ratios',
    summary:
      'A resting drop of radius 25 under color-gradient, with D3Q27 central moments and the corrected force: one eighth of a box 72 cells wide, between mirror planes, after 8000 steps',
    source: "Laplace's law; Saito and others 2018",
    run: async (options) => (await inTurn([1, 10, 100, 1000], (ratio) => laplace(ratio, options))).flat(),
  },
  {
    name: 'color-capillary-wave',
    summary: 'A standing capillary wave 128 cells long under color-gradient, whose period depends on both densities',
    source: 'Lamb 1932',
    run: (options) =>
      inTurn([2, 10, 1000], async (ratio) =>
        withinShare(`ratio ${ratio}: period over exact`, await wavePeriod(ratio, 128, options), 1, 0.05),
      ),
  },
  {
    name: 'gunstensen',
    summary:
      'Spurious currents round a resting drop of radius 15 and tension 0.001, on 54 × 54 cells after 20,000 steps',
    source: 'Wu, Tsutahara and Tajiri 2008',
    async run(options) {
      const force = await spuriousSpeed({}, 20_000, options);
      const rivals = {
        "Gunstensen's perturbation": { surface: 'gunstensen' },
        "Gunstensen's perturbation and recolouring": { surface: 'gunstensen', recoloring: 'gunstensen' },
      };
      return inTurn(Object.entries(rivals), async ([name, choices]) =>
        atMost(
          `greatest speed with the surface force, against ${name}`,
          force,
          await spuriousSpeed(choices, 20_000, options),
        ),
      );
    },
  },
];
