import { range } from '../../node.js';
import type { Scene, SimulationOptions } from '../../node.js';
import { atLeast, atMost, finalFields, inTurn, simulate } from '../case.js';
import type { Case } from '../case.js';
import { vortex } from '../scenes.js';

/** The largest error of the force-driven channel, over the peak speed. */
export async function poiseuilleError(
  model: Scene['model'],
  axes: number,
  viscosity: number,
  options: SimulationOptions,
): Promise<number> {
  const [height, force] = [16, 1e-6];
  const scene: Scene = {
    units: 'lattice',
    precision: 'f64',
    domain: { size: [3, height, 1].slice(0, axes), periodic: axes === 2 ? ['x'] : ['x', 'z'] },
    model,
    fluids: { water: { density: 1, viscosity } },
    force: [force, 0, 0].slice(0, axes),
    run: { steps: Math.ceil((3 * height ** 2) / viscosity) },
  };
  const [velocity] = await finalFields(scene, options, 'velocity');
  const exact = (y: number): number => (force * y * (height - y)) / (2 * viscosity);
  return (
    Math.max(...range(height).map((row) => Math.abs(velocity[3 * row * axes] - exact(row + 0.5)))) / exact(height / 2)
  );
}

/** The relative 2-norm error of the decaying vortex. The speed shrinks with the cell, as the Mach error must. */
export async function taylorGreenError(
  model: Scene['model'],
  side: number,
  options: SimulationOptions,
): Promise<number> {
  const [speed, viscosity, wave] = [0.64 / side, 0.05, (2 * Math.PI) / side];
  const steps = side ** 2 / 4;
  const scene = vortex(model, side, speed, viscosity, steps);
  const [velocity] = await finalFields(scene, options, 'velocity');
  const amplitude = speed * Math.exp(-2 * viscosity * wave ** 2 * steps);
  let squares = 0;
  for (let cell = 0; cell < side ** 2; cell++) {
    const [x, y] = [cell % side, Math.floor(cell / side)].map((value) => wave * (value + 0.5));
    squares +=
      (velocity[2 * cell] / amplitude + Math.cos(x) * Math.sin(y)) ** 2 +
      (velocity[2 * cell + 1] / amplitude - Math.sin(x) * Math.cos(y)) ** 2;
  }
  return Math.sqrt((2 * squares) / side ** 2);
}

const ghia = {
  heights: [0.0625, 0.1719, 0.2813, 0.5, 0.7344, 0.8516, 0.9609],
  100: [-0.04192, -0.1015, -0.15662, -0.20581, 0.00332, 0.23151, 0.73722],
  1000: [-0.20196, -0.38289, -0.27805, -0.0608, 0.18719, 0.33304, 0.51117],
};

/** The largest departure from the values of Ghia, Ghia and Shin (1982), over the lid's speed. */
export function cavityError(reynolds: 100 | 1000, side: number, options: SimulationOptions): Promise<number> {
  const speed = 0.08;
  const scene: Scene = {
    units: 'lattice',
    domain: { size: [side, side] },
    fluids: { water: { density: 1, viscosity: (speed * side) / reynolds } },
    entities: { lid: { face: 'y+', wall: { velocity: [speed, 0] } } },
    probes: Object.fromEntries(
      ghia.heights.map((y, index) => [`at ${index}`, { type: 'point', position: [side / 2, y * side] }]),
    ),
    run: { steps: Math.ceil(((20 + reynolds / 12) * side) / speed) },
  };
  return simulate(scene, options, async (simulation) => {
    const readings = Object.values((await simulation.run()).probes) as { velocity: number[] }[];
    return Math.max(...readings.map(({ velocity }, index) => Math.abs(velocity[0] / speed - ghia[reynolds][index])));
  });
}

const operators = ['bgk', 'trt', 'mrt', 'central-moments'] as const;

export const singlePhaseCases: Case[] = [
  {
    name: 'poiseuille',
    summary: 'A force-driven channel 16 cells high, with TRT in f64',
    source: 'exact solution',
    run: (options) =>
      inTurn(['D2Q9', 'D3Q15', 'D3Q19', 'D3Q27'] as const, async (lattice) =>
        atMost(
          `${lattice}: error over peak speed`,
          await poiseuilleError({ type: 'single-phase', collision: 'trt', lattice }, Number(lattice[1]), 0.1, options),
          1e-9,
        ),
      ),
  },
  {
    name: 'taylor-green',
    summary: 'The decaying vortex on 32² and 128² cells',
    source: 'Taylor and Green 1937',
    run: (options) =>
      inTurn(operators, async (collision) => {
        const [coarse, fine] = await inTurn([32, 128], (side) =>
          taylorGreenError({ type: 'single-phase', collision }, side, options),
        );
        return atLeast(`${collision}: order of convergence`, Math.log2(coarse / fine) / 2, 1.9);
      }),
  },
  {
    name: 'cavity',
    summary: 'The lid-driven cavity on 128² cells',
    source: 'Ghia, Ghia and Shin 1982',
    run: (options) =>
      inTurn([100, 1000] as const, async (reynolds) =>
        atMost(`Re ${reynolds}: error over lid speed`, await cavityError(reynolds, 128, options), 0.02),
      ),
  },
];
