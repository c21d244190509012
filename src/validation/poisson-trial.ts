import { paintFills } from '../../systems/flow/fills.js';
import { Mixture } from '../../systems/flow/mixture.js';
import { conjugateGradients } from '../../systems/projection/conjugate-gradients.js';
import { latticeIteration } from '../../systems/projection/lattice-iteration.js';
import { along, workField } from '../../systems/projection/level.js';
import type { Convergence, PoissonProblem } from '../../systems/projection/poisson.js';
import { neighborOf } from '../../systems/projection/surroundings.js';
import { defineModel, math, range } from '../node.js';
import type { Grid, Model, Numbers, Reader, Scene, SimulationOptions } from '../node.js';
import { simulate } from './case.js';

export interface Trial extends Convergence {
  readonly seconds: number;
  /** The five- or seven-point residual over the source, worked out afresh from the result. */
  readonly trueResidual: number;
  readonly warnings: readonly string[];
}

export interface TrialSettings extends Pick<PoissonProblem, 'tolerance' | 'mostIterations'> {
  readonly solver: 'multigrid' | 'lattice';
}

type Values = Readonly<Numbers>;

/** Calls back with the open neighbours of each open cell, and whether each lies above, beside or below it. */
function forEachFace(grid: Grid, visit: (cell: number, neighbor: number, rise: number) => void): void {
  grid.forEachCell((cell, coordinates) => {
    for (let face = 0; face < 2 * grid.dimensions && grid.isOpen(cell); face++) {
      const [axis, sign] = [face >> 1, face & 1 ? 1 : -1];
      const side = grid.size[axis];
      const moved = grid.periodic[axis] ? (coordinates[axis] + sign + side) % side : coordinates[axis] + sign;
      const neighbor = cell + (moved - coordinates[axis]) * grid.strides[axis];
      if (grid.isOpen(neighbor)) visit(cell, neighbor, axis === 1 ? sign : 0);
    }
  });
}

/** The divergence of the buoyant acceleration less ∇p / ρ. Without a pressure, it is the source. */
function divergenceOf(grid: Grid, fraction: Values, ratio: number, pressure?: Values): Float64Array {
  const divergence = new Float64Array(grid.length);
  forEachFace(grid, (cell, neighbor, rise) => {
    const density = 1 + ((ratio - 1) * (fraction[cell] + fraction[neighbor])) / 2;
    divergence[cell] += (rise * (1 - density) - (pressure ? pressure[neighbor] - pressure[cell] : 0)) / density;
  });
  return divergence;
}

const norm = (values: Float64Array): number => Math.sqrt(values.reduce((total, value) => total + value * value, 0));

function trialModel(settings: TrialSettings, done: (trial: Omit<Trial, 'warnings'>) => void): Model {
  return defineModel({
    name: 'poisson-trial',
    summary: 'Solves once for the pressure that buoyancy sets up.',
    options: {},
    decline: () => undefined,
    timeStep: () => 1,
    build(_, context) {
      const { world, grid } = context;
      const [fraction, source, unknown] = ['fraction', 'source', 'pressure'].map((name) =>
        workField(world, name, 'scalar'),
      );
      const mixture = new Mixture(context, [fraction]);
      const ratio = mixture.fluids[1].density.number;
      const problem: PoissonProblem = {
        ...settings,
        name: 'pressure',
        unknown,
        reads: [fraction, source],
        conductance: (cell, axis) =>
          math`2 / (${mixture.density(cell)} + ${mixture.density(neighborOf(cell, along(grid.dimensions, axis, -1)))})`,
        source: (cell) => cell.read(source),
      };
      const conductance = {
        at: (cell: Reader) => math`1 / ${mixture.density(cell)}`,
        greatest: Math.max(1, 1 / ratio),
      };
      const solver =
        settings.solver === 'lattice'
          ? latticeIteration(context, problem, conductance)
          : conjugateGradients(context, problem);
      context.addSystem(solver.layout, paintFills(context, mixture), {
        name: 'trial',
        kind: 'host',
        phase: 'start',
        ...solver.access,
        writes: [...solver.access.writes, source],
        async run(host) {
          const fractions = (await host.read(fraction))[0].slice();
          const given = divergenceOf(grid, fractions, ratio);
          (await host.write(source))[0].set(given);
          // The first solve by multigrid also allocates, and warms up the host's code.
          if (settings.solver === 'multigrid') await solver.solve(host);
          (await host.write(unknown))[0].fill(0);
          const began = performance.now();
          const outcome = await solver.solve(host);
          const seconds = (performance.now() - began) / 1000;
          const left = divergenceOf(grid, fractions, ratio, (await host.read(unknown))[0]);
          done({ ...outcome, seconds, trueResidual: norm(left) / norm(given) });
        },
      });
      return [];
    },
  });
}

/** One pressure solve from zero, in f64, among a scene's solids and fills. */
export async function poissonTrial(scene: Scene, settings: TrialSettings, options: SimulationOptions): Promise<Trial> {
  let trial: Omit<Trial, 'warnings'>;
  const model = trialModel(settings, (result) => (trial = result));
  const bare = { ...scene, precision: 'f64', model: model.name, probes: {}, output: {} } as Scene;
  return simulate(bare, { ...options, plugins: [{ models: [model] }] }, async ({ prepared }) => ({
    ...trial,
    warnings: [...prepared.context.warnings],
  }));
}

/** Three bubbles of a thousandth the density, a block, a ball and a thin plate, in a box that is periodic along x. */
export function obstacleCourse(size: readonly number[]): Scene {
  const at = (...shares: number[]): number[] => range(size.length).map((axis) => shares[axis] * size[axis]);
  const ball = (center: number[], share: number) =>
    ({ type: 'sphere', center, radius: share * Math.min(...size) }) as const;
  return {
    units: 'lattice',
    domain: { size: [...size], periodic: ['x'] },
    fluids: { liquid: { density: 1, viscosity: 0.1 }, gas: { density: 0.001, viscosity: 1e-4 } },
    entities: {
      large: { shape: ball(at(0.3, 0.27, 0.4), 0.17), fill: 'gas' },
      small: { shape: ball(at(0.72, 0.2, 0.7), 0.08), fill: 'gas' },
      wrapping: { shape: ball(at(0.95, 0.75, 0.3), 0.13), fill: 'gas' },
      block: { shape: { type: 'box', min: at(0.2, 0.42, 0.2), max: at(0.45, 0.6, 0.7) }, wall: {} },
      ball: { shape: ball(at(0.7, 0.5, 0.55), 0.11), wall: {} },
      plate: { shape: { type: 'box', min: at(0.25, 0.8, 0.1), max: at(0.7, 0.83, 0.9) }, wall: {} },
    },
    run: { steps: 1 },
  };
}
