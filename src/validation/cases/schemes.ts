import { analyzeScheme, range } from '../../node.js';
import type { Scene, SchemeDescription, SimulationOptions } from '../../node.js';
import { atLeast, finalFields, inTurn, within, withinShare } from '../case.js';
import type { Case } from '../case.js';
import { total } from '../statistics.js';
import { history, oscillation } from './starts.js';

type Start = SchemeDescription['start'];

/** A scalar named `u` in a periodic box of fluid at rest. */
export function schemeScene(scheme: SchemeDescription, size: readonly number[], initial: string, steps = 0): Scene {
  const sides = [...size, 1].slice(0, Math.max(2, size.length));
  return {
    units: 'lattice',
    precision: 'f64',
    domain: { size: sides, periodic: (['x', 'y', 'z'] as const).slice(0, sides.length) },
    fluids: { water: { density: 1, viscosity: 0.1 } },
    entities: { u: { scheme: { ...scheme, initial } } },
    run: { steps },
  };
}

const stencil = (weights: Record<number, number>): { shift: number[]; weight: number }[] =>
  Object.entries(weights).map(([shift, weight]) => ({ shift: [Number(shift)], weight }));

/** The D1Q2 starts of Bellotti (2024) at rate s and velocity v, by their equation's number. */
export function paperStarts(s: number, v: number): Record<37 | 38 | 39 | 40 | 41, Start> {
  const sided = (weight: (side: number) => number, reach = 1): Record<number, number> => ({
    [reach]: weight(1),
    [-reach]: weight(-1),
  });
  const forward = (side: number): number => (-side * (1 + side * s * v)) / (2 * (1 - s));
  const spread = 1 - v ** 2;
  return {
    37: [1, v],
    38: [stencil(sided(() => 0.5)), stencil({ ...sided(forward), 0: v / (1 - s) })],
    39: [
      stencil({ ...sided((side) => (side * v) / 2, 2), ...sided(() => 0.5) }),
      stencil({ ...sided((side) => side * v * forward(side), 2), ...sided(forward) }),
    ],
    40: [
      stencil({ ...sided(() => spread / 2), 0: v ** 2 }),
      stencil({ ...sided((side) => spread * forward(side)), 0: (v * (1 - s * v ** 2)) / (1 - s) }),
    ],
    41: [1, stencil({ ...sided((side) => (side * spread) / (2 * s)), 0: v })],
  };
}

export const twoVelocities = (rate: number, velocity: number, start?: Start): SchemeDescription => ({
  velocities: 'D1Q2',
  relaxation: [0, rate],
  equilibrium: [1, velocity],
  start,
});

/** Eqs. 42 to 45 inside |x| < ½, and the orders of Table 1 at rates below 2 and at 2. */
const initialData = {
  a: { formula: '1', value: (): number => 1, orders: [1 / 4, 1 / 3] },
  b: { formula: '1 - 2 * abs(X)', value: (x: number): number => 1 - 2 * Math.abs(x), orders: [3 / 4, 1] },
  c: { formula: 'cos(pi * X)^2', value: (x: number): number => Math.cos(Math.PI * x) ** 2, orders: [1, 5 / 3] },
  d: {
    formula: 'exp(-1 / (1 - 4 * X^2))',
    value: (x: number): number => Math.exp(-1 / (1 - 4 * x ** 2)),
    orders: [1, 2],
  },
};

/** The order of the 2-norm error in §5.1.1, between two grids on [−1, 1]. */
export async function convergenceOrder(
  datum: keyof typeof initialData,
  rate: number,
  equation: keyof ReturnType<typeof paperStarts>,
  grids: readonly [number, number],
  options: SimulationOptions,
): Promise<number> {
  const { formula, value } = initialData[datum];
  const scheme = twoVelocities(rate, 0.5, paperStarts(rate, 0.5)[equation]);
  const [coarse, fine] = await inTurn(grids, async (cells) => {
    const initial = `abs(X) < 0.5 ? ${formula} : 0`.replaceAll('X', `(2 * x / ${cells} - 1)`);
    const [found] = await finalFields(schemeScene(scheme, [cells], initial, cells / 4), options, 'scalar.u');
    const errors = range(cells).map((cell) => {
      const x = (2 * cell + 1) / cells - 1.25;
      return (found[cell] - (Math.abs(x) < 0.5 ? value(x) : 0)) ** 2;
    });
    return Math.sqrt(total(errors) / cells);
  });
  return Math.log(coarse / fine) / Math.log(grids[1] / grids[0]);
}

/** The test of §5.1.2: the oscillation of the error in the eighth of 30 cells, over 60 steps. */
export async function startOscillation(start: Start, options: SimulationOptions): Promise<number> {
  const [cells, velocity] = [30, 0.66];
  const scene = schemeScene(twoVelocities(1.99, velocity, start), [cells], `cos(2 * pi * (x - 0.5) / ${cells})`);
  const frames = await history(scene, options, 'scalar.u', 60);
  return oscillation(frames.map((values, step) => values[7] - Math.cos((2 * Math.PI * (7 - velocity * step)) / cells)));
}

/** The decay rate of a long wave on the engine, over the one that the analysis predicts. */
export async function decayRatio(
  scheme: SchemeDescription,
  size: readonly number[],
  options: SimulationOptions,
): Promise<number> {
  const steps = 200;
  const wave = size.map((side) => (2 * Math.PI) / side);
  const phase = size.map((side, axis) => `2 * pi * ${'xyz'[axis]} / ${side}`).join(' + ');
  const frames = await history(schemeScene(scheme, size, `cos(${phase})`), options, 'scalar.u', 2, steps);
  const [, early, late] = frames.map((values) => total(Array.from(values, (value) => value ** 2)));
  const { diffusion } = analyzeScheme(scheme);
  const predicted = diffusion.flatMap((row, a) => row.map((value, b) => value * wave[a] * wave[b]));
  return Math.log(early / late) / (2 * steps) / total(predicted);
}

const grids = [4096, 16384] as const;

const skewed: SchemeDescription = {
  velocities: 'D2Q9',
  relaxation: [0, 1.2, 1.1, 1.5, 0.9, 1.3, 1, 0.8, 1.4],
  equilibrium: [1, 0.1, 0.3, -0.05, 0.15, 0.02, 0.12, 0, 0.03],
};

export const schemeCases: Case[] = [
  {
    name: 'scheme-orders',
    summary: 'D1Q2 between 4,096 and 16,384 cells, for four initial data and the starts of Eqs. 38 and 39',
    source: 'Bellotti 2024, Table 1',
    async run(options) {
      const rows = (['a', 'b', 'c', 'd'] as const).flatMap((datum) =>
        [1.5, 2].map((rate, column) => ({
          datum,
          rate,
          equation: 38 as const,
          order: initialData[datum].orders[column],
        })),
      );
      const spoilt = (['c', 'd'] as const).map((datum) => ({ datum, rate: 2, equation: 39 as const, order: 1 }));
      return inTurn([...rows, ...spoilt], async ({ datum, rate, equation, order }) => {
        const measured = await convergenceOrder(datum, rate, equation, grids, options);
        return within(`(${datum}), rate ${rate}, Eq. ${equation}: order`, measured, order, 0.1);
      });
    },
  },
  {
    name: 'scheme-smoothness',
    summary: 'D1Q2 at rate 1.99 on 30 cells, from the start of Eq. 41 and from equilibrium',
    source: 'Bellotti 2024, §5.1.2',
    async run(options) {
      const starts = ['equilibrium' as const, paperStarts(1.99, 0.66)[41]];
      const [rough, smooth] = await inTurn(starts, (start) => startOscillation(start, options));
      return [atLeast('cut in step-to-step oscillation', rough / smooth, 10)];
    },
  },
  {
    name: 'scheme-decay',
    summary: 'An oblique wave under an anisotropic D2Q9 scheme, on 128 × 96 cells',
    source: 'the modified equation',
    run: async (options) => [
      withinShare('decay over predicted', await decayRatio(skewed, [128, 96], options), 1, 0.01),
    ],
  },
];
