import { poissonTrial } from '../poisson-trial.js';
import { variantOf } from '../variants.js';
import type { Benchmark } from './benchmark.js';

const tolerance = 1e-6;
/** The lattice iteration is stopped here. Its time is then less than it would need. */
const mostIterations = 100_000;

const pressureSolvers: Benchmark = {
  name: 'pressure',
  async *run({ size: cells = 256, ...options }) {
    const scene = await variantOf('porous-bubbles', {});
    const settings = { ...options, set: { cells } };
    const grid = `${cells} × ${2 * cells}`;
    const multigrid = await poissonTrial(scene, { solver: 'multigrid', tolerance }, settings);
    yield {
      name: `multigrid, ${grid}, ${multigrid.iterations} iterations`,
      value: 1000 * multigrid.seconds,
      unit: 'ms',
    };
    const lattice = await poissonTrial(scene, { solver: 'lattice', tolerance, mostIterations }, settings);
    const reached = lattice.converged ? '' : `, stopped at a residual of ${lattice.residual.toPrecision(2)}`;
    yield {
      name: `lattice iteration, ${grid}, ${lattice.iterations} iterations${reached}`,
      value: 1000 * lattice.seconds,
      unit: 'ms',
    };
    const ratio = lattice.seconds / multigrid.seconds;
    yield {
      name: 'multigrid over lattice iteration',
      value: ratio,
      unit: '×',
      target: '20 or more',
      met: multigrid.converged && ratio >= 20,
    };
  },
};

export const projectionBenchmarks: Benchmark[] = [pressureSolvers];
