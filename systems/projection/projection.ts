import { math, plus, select, z } from '../../src/plugin/index.js';
import type { CellKernel, Field, Offset, Options, Reader, Scalar, System, Vector } from '../../src/plugin/index.js';
import { conjugateGradients } from './conjugate-gradients.js';
import { correction } from './flow.js';
import type { LinkFlow } from './flow.js';
import { latticeIteration } from './lattice-iteration.js';
import { along } from './level.js';
import type { PoissonProblem, PoissonSolver } from './poisson.js';
import { mapLinks, overLinks, upstream } from './surroundings.js';

export const projectionOptions = {
  solver: z
    .enum(['multigrid', 'lattice'])
    .default('multigrid')
    .describe("For the pressure: conjugate gradients with multigrid, or Yoshino's far slower lattice iteration."),
  tolerance: z
    .number()
    .gt(0)
    .lt(1)
    .optional()
    .describe("What is left of the divergence that the last step's pressure would leave: 1e-3 in f32, 1e-7 in f64."),
  mostIterations: z.int().positive().optional().describe('Of one solve. A solve that needs more draws a warning.'),
};

type ProjectionOptions = Options<typeof projectionOptions>;

function pressureSolver(flow: LinkFlow, { solver, tolerance, mostIterations }: ProjectionOptions): PoissonSolver {
  const { context, around, set } = flow;
  const single = context.world.precision === 'f32';
  const anchor = (cell: Reader): Scalar => overLinks(set, (c) => around.ifOpen(cell, c, 0, flow.conductance(cell, c)));
  const problem: PoissonProblem = {
    name: 'pressure',
    unknown: flow.pressure,
    reads: flow.fields,
    conductance: (cell, axis) => flow.conductance(cell, along(set.dimensions, axis, -1)),
    anchor: around.has('outlet') ? anchor : undefined,
    source: (cell) => flow.source(cell),
    tolerance: tolerance ?? (single ? 1e-3 : 1e-7),
    relativeTo: 'guess',
    negligible: single ? 1e-10 : 1e-15,
    mostIterations,
  };
  if (solver === 'multigrid') return conjugateGradients(context, problem);
  const lightest = Math.min(...flow.field.densities);
  return latticeIteration(context, problem, { at: (cell) => math`1 / ${flow.density(cell)}`, greatest: 1 / lightest });
}

function linkMass(flow: LinkFlow, cell: Reader, c: Offset, outflow: Scalar): Scalar {
  const other = flow.around.ifOpen(cell, c, flow.density(cell, c), flow.density(cell));
  return math`0.5 * ${outflow} * (${flow.density(cell)} + ${other})`;
}

/** Momentum moves with the mass that the interface's last step moved. At large density ratios, nothing else is stable. */
function convection(flow: LinkFlow, massFlux: Field<Vector>): System[] {
  const { field, around, set, velocity } = flow;
  const [light, heavy] = field.densities;
  const record: System = {
    name: 'mass-flux',
    kind: 'cell',
    phase: 'project',
    reads: [field.linkVelocity, field.linkFlux, ...field.mixture.fields, ...around.fields],
    writes: [massFlux],
    kernel(cell) {
      const [outflows, fluxes] = [cell.read(field.linkVelocity), cell.read(field.linkFlux)];
      const masses = mapLinks(set, (c, link) =>
        field.dynamics.linear
          ? math`${light} * ${outflows[link]} + ${heavy - light} * ${fluxes[link]}`
          : linkMass(flow, cell, c, outflows[link]),
      );
      cell.write(massFlux, masses);
    },
  };
  const carry: System = {
    name: 'convection',
    kind: 'cell',
    phase: 'collide',
    reads: [velocity, massFlux, ...field.mixture.fields, ...around.fields],
    writes: [velocity],
    kernel(cell) {
      const masses = cell.read(massFlux);
      // A cell that more passes through than it holds takes on the velocity of what passes, and no more.
      const inertia = math`max(${flow.density(cell)}, ${overLinks(set, (_, link) => math`abs(${masses[link]})`)})`;
      const changed = cell.read(velocity).map((own, axis) => {
        const loss = overLinks(set, (c, link) => {
          const inside = upstream(around, cell, c, masses[link], (offset) => cell.read(velocity, offset)[axis]);
          const carried = select(around.is('open', cell, c), inside, around.patchVelocity(cell, velocity, c)[axis]);
          return math`${masses[link]} * (${carried} - ${own})`;
        });
        return math`${own} - ${loss} / ${inertia}`;
      });
      cell.write(velocity, changed);
    },
  };
  return [carry, record];
}

/** Makes the starting velocity free of divergence, and fits it to the inlets. The impulse for that is no pressure. */
function initialProjection(flow: LinkFlow, solver: PoissonSolver, massFlux: Field<Vector>): System {
  const { velocity, pressure, set } = flow;
  const apply: CellKernel = {
    name: 'initial-correction',
    kind: 'cell',
    reads: [...flow.fields, pressure],
    writes: [velocity, pressure, massFlux],
    kernel(cell) {
      const { links, gain } = flow.corrected(cell);
      cell.write(
        massFlux,
        mapLinks(set, (c, link) => linkMass(flow, cell, c, links[link])),
      );
      cell.write(velocity, plus(cell.read(velocity), gain));
      cell.write(pressure, 0);
    },
  };
  const task = [apply];
  return {
    name: 'initial-projection',
    kind: 'host',
    phase: 'start',
    after: ['settle-interface'],
    ...solver.access,
    writes: [...solver.access.writes, velocity, massFlux],
    tasks: [...solver.access.tasks, task],
    async run(host) {
      flow.forced.value = 0;
      await solver.solve(host);
      await host.run(task);
      flow.forced.value = 1;
    },
  };
}

/** Convection, and the pressure that frees the links' velocities of divergence (Yoshino, Nakamura and Takeuchi, Eq. 14). */
export function projectedFlow(flow: LinkFlow, options: ProjectionOptions): System[] {
  const solver = pressureSolver(flow, options);
  const massFlux = flow.context.world.field({ name: 'mass flux', shape: flow.set.size - 1 });
  return [
    solver.layout,
    initialProjection(flow, solver, massFlux),
    ...convection(flow, massFlux),
    {
      name: 'pressure',
      kind: 'host',
      phase: 'project',
      ...solver.access,
      run: async (host) => void (await solver.solve(host)),
    },
    correction(flow),
  ];
}
