import { Force, Pressure, Velocity, Viscosity } from '../../components/index.js';
import { math, Parameter, range, Reduction, subtract, sum } from '../../src/plugin/index.js';
import type {
  Cell,
  CellKernel,
  Context,
  Field,
  Host,
  Offset,
  Reader,
  Scalar,
  System,
  Vector,
} from '../../src/plugin/index.js';
import type { Mixture } from '../flow/mixture.js';
import { startingVelocity } from '../flow/starting-velocity.js';
import { conjugateGradients } from '../projection/conjugate-gradients.js';
import { along } from '../projection/level.js';
import { between, onFace } from './faces.js';
import { momentumTerms } from './momentum.js';
import { viscousLimit } from './time-step.js';

export { interpolateFaces } from './faces.js';
export { staggeredTimeStep } from './time-step.js';

/** A force that is known on the face between a cell and the neighbour before it, where pressure can balance it. */
export interface FaceForce {
  readonly reads: readonly Field[];
  at(cell: Reader, before: Offset): Scalar;
}

/** A cap, so that a run that has blown up reaches the watchdog. */
const mostPasses = 1000;

/**
 * Chorin's projection on a staggered grid, with forward Euler steps (Shin and Juric 2009, §2.1). The predictor holds
 * the last pressure, and is split into as many passes as the viscosity needs. All of it runs before the phase
 * `moments` ends, so that what the flow carries moves with the new velocity; capillary waves would grow otherwise.
 */
export function staggeredFlow(
  context: Context,
  mixture: Mixture,
  faceForce: FaceForce,
): { systems: System[]; velocity: Field<Vector> } {
  const { world, grid } = context;
  const { dimensions } = grid;
  const axes = range(dimensions);
  const lifetime = 'derived';
  const velocity = world.field({ name: 'face velocity', shape: 'vector' });
  const pressure = world.field({ name: 'cell pressure', shape: 'scalar' });
  const increment = world.field({ name: 'pressure increment', shape: 'scalar', lifetime });
  const load = world.field({ name: 'cell force', shape: 'vector', lifetime });
  const viscosity = world.field({ name: 'cell viscosity', shape: 'scalar', lifetime });
  const lightness = world.field({ name: 'inverse face density', shape: 'vector', lifetime });
  const acceleration = world.field({ name: 'face acceleration', shape: 'vector', lifetime });
  const label = world.field({ name: 'wall label', shape: 'scalar', lifetime, outside: 'kept' });
  const [force, mixedViscosity] = [world.field(Force), world.field(Viscosity)];
  const [passLength, balancing, stiffest] = [new Parameter(1), new Parameter(0), new Reduction('maximum')];

  const back = (axis: number): Offset => along(dimensions, axis, -1);
  const rise = (cell: Reader, field: Field<Scalar>, axis: number): Scalar =>
    subtract(cell.read(field), cell.read(field, back(axis)));
  const ends = (cell: Reader, field: Field<Vector>, axis: number): Scalar[] =>
    [0, 1].map((steps) => onFace(cell, field, axis, along(dimensions, axis, steps)));
  const divergence = (cell: Reader, field: Field<Vector>): Scalar =>
    sum(axes.map((axis) => ends(cell, field, axis)).map(([lower, upper]) => subtract(upper, lower)));
  const writeFaces = (cell: Cell, field: Field<Vector>, value: (axis: number) => Scalar): void =>
    cell.write(
      field,
      axes.map((axis) => between(grid, cell, axis, 0, value(axis))),
    );
  const stage = (name: string, reads: readonly Field[], writes: Field[], kernel: (cell: Cell) => void): CellKernel => ({
    kind: 'cell',
    name,
    reads,
    writes,
    kernel,
  });

  const gather = [
    stage('cell-loads', [force, mixedViscosity], [load, viscosity], (cell) => {
      cell.write(load, cell.read(force));
      cell.write(viscosity, cell.read(mixedViscosity));
    }),
    stage(
      'face-loads',
      [load, viscosity, pressure, ...mixture.fields, ...faceForce.reads],
      [lightness, acceleration],
      (cell) => {
        const neighbor = (offset: Offset): Reader => ({ ...cell, read: (field) => cell.read(field, offset) });
        const inverses = axes.map(
          (axis) => math`2 / (${mixture.density(cell)} + ${mixture.density(neighbor(back(axis)))})`,
        );
        cell.write(lightness, inverses);
        writeFaces(cell, acceleration, (axis) => {
          const body = math`(${cell.read(load)[axis]} + ${cell.read(load, back(axis))[axis]}) / 2`;
          cell.reduce(
            stiffest,
            math`${inverses[axis]} * (${cell.read(viscosity)} + ${cell.read(viscosity, back(axis))}) / 2`,
          );
          return math`${inverses[axis]} * (${body} + ${faceForce.at(cell, back(axis))} - ${rise(cell, pressure, axis)})`;
        });
      },
    ),
  ];
  const predict = [
    stage('predictor', [velocity, viscosity, label, lightness, acceleration], [velocity], (cell) =>
      writeFaces(cell, velocity, (axis) => {
        const { convection, friction } = momentumTerms(context, { velocity, viscosity, label }, cell, axis);
        const rate = math`${cell.read(acceleration)[axis]} + ${cell.read(lightness)[axis]} * ${friction} - ${convection}`;
        return math`${cell.read(velocity)[axis]} + ${passLength} * ${rate}`;
      }),
    ),
  ];
  const clear = [stage('clear-increment', [], [increment], (cell) => cell.write(increment, 0))];
  const correct = [
    stage('corrector', [velocity, lightness, increment], [velocity], (cell) =>
      writeFaces(
        cell,
        velocity,
        (axis) => math`${cell.read(velocity)[axis]} - ${cell.read(lightness)[axis]} * ${rise(cell, increment, axis)}`,
      ),
    ),
  ];
  const raise = [
    stage('raise-pressure', [increment, pressure], [pressure], (cell) => cell.add(pressure, cell.read(increment))),
  ];

  const precise = world.precision === 'f64';
  const solver = conjugateGradients(context, {
    name: 'pressure',
    unknown: increment,
    reads: [velocity, lightness, acceleration],
    conductance: (cell, axis) => cell.read(lightness)[axis],
    source: (cell) => math`${divergence(cell, velocity)} + ${balancing} * ${divergence(cell, acceleration)}`,
    tolerance: precise ? 1e-8 : 1e-3,
    negligible: precise ? 1e-16 : 1e-10,
  });
  const solve = async (host: Host, balance = 0): Promise<void> => {
    balancing.value = balance;
    await host.run(clear);
    await solver.solve(host);
  };
  const access = {
    ...solver.access,
    reads: [...solver.access.reads, force, mixedViscosity],
    writes: [...solver.access.writes, velocity, pressure],
    tasks: [...solver.access.tasks, gather, predict, clear, correct, raise],
  };
  const starting = startingVelocity(context);
  const [centered, centeredPressure] = [world.field(Velocity), world.field(Pressure)];

  const systems: System[] = [
    solver.layout,
    {
      name: 'wall-labels',
      kind: 'host',
      phase: 'layout',
      after: ['label-cells'],
      writes: [label],
      run: async (host) => (await host.write(label))[0].set(grid.labels!),
    },
    ...starting.systems,
    {
      ...stage('centered-start', starting.reads, [load], (cell) => cell.write(load, starting.at(cell))),
      phase: 'initialize',
    },
    {
      ...stage('staggered-start', [load], [velocity], (cell) =>
        writeFaces(
          cell,
          velocity,
          (axis) => math`(${cell.read(load)[axis]} + ${cell.read(load, back(axis))[axis]}) / 2`,
        ),
      ),
      phase: 'initialize',
    },
    {
      name: 'starting-pressure',
      kind: 'host',
      phase: 'start',
      ...access,
      reads: solver.access.reads,
      async run(host) {
        // Each of the two rounds gains the solver's tolerance.
        for (let round = 0; round < 2; round++) {
          await host.run(gather);
          await solve(host);
          await host.run(correct);
          await solve(host, 1);
          await host.run(raise);
        }
      },
    },
    {
      name: 'projection',
      kind: 'host',
      phase: 'moments',
      ...access,
      async run(host) {
        await host.run(gather);
        const passes = Math.min(mostPasses, Math.ceil(stiffest.value / viscousLimit(dimensions)) || 1);
        passLength.value = 1 / passes;
        for (let pass = 0; pass < passes; pass++) await host.run(predict);
        await solve(host);
        await host.run(correct);
        await host.run(raise);
      },
    },
    {
      ...stage('moments', [velocity, pressure], [centered, centeredPressure], (cell) => {
        cell.write(
          centered,
          axes.map((axis) => math`${sum(ends(cell, velocity, axis))} / 2`),
        );
        cell.write(centeredPressure, cell.read(pressure));
      }),
      phase: 'moments',
    },
  ];
  return { systems, velocity };
}
