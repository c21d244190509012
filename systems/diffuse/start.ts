import { dot, math, range, Reduction, z } from '../../src/plugin/index.js';
import type { CellKernel, Field, Offset, Options, Reader } from '../../src/plugin/index.js';
import type { Scalar, System, Task, Vector } from '../../src/plugin/index.js';
import { paintFills } from '../flow/fills.js';
import type { StartingVelocity } from '../flow/starting-velocity.js';
import { faceLinks, mapLinks, overLinks } from '../projection/surroundings.js';
import type { DiffuseInterface } from './interface.js';

export const quenchOption = z
  .strictObject({
    fraction: z.number().gt(0).lt(1).default(0.5).describe('Of the second fluid.'),
    noise: z.number().min(0).max(0.5).default(0.01).describe('The greatest departure of a cell from that.'),
    seed: z.number().int().min(0).max(4000).default(0),
  })
  .optional()
  .describe('Starts with the fluids mixed, wherever no fill puts the second one.');

export type Quench = NonNullable<Options<{ quench: typeof quenchOption }>['quench']>;

/** Between −1 and 1. Its products stay below 2²⁴, so every back end and precision finds the same numbers. */
function noiseAt(position: Vector, seed: number): Scalar {
  const prime = 4091;
  const wrap = (value: Scalar): Scalar => math`${value} - ${prime} * floor((${value} + 0.5) * ${1 / prime})`;
  // Cubing permutes the residues of this prime.
  const scramble = (value: Scalar): Scalar => wrap(math`${wrap(math`${value}^2`)} * ${value}`);
  const hash = [...position.map((part) => math`floor(${part})`), 1].reduce<Scalar>(
    (state, part) => scramble(wrap(math`${state} + ${part} + 1234`)),
    seed,
  );
  return math`${hash} * ${2 / (prime - 1)} - 1`;
}

function mix({ fraction }: DiffuseInterface, quench: Quench): System {
  return {
    name: 'quench',
    kind: 'cell',
    phase: 'initialize',
    after: ['fill'],
    reads: [fraction],
    writes: [fraction],
    kernel(cell) {
      const mixed = math`${quench.fraction} + ${quench.noise} * ${noiseAt(cell.position, quench.seed)}`;
      cell.write(fraction, math`${mixed} + ${cell.read(fraction)} * (1 - ${mixed})`);
    },
  };
}

/** What leaves along a link through a face: diffusion, which ends when the slope has fallen to that of the tanh profile. */
function spreadingFlux(phase: DiffuseInterface, cell: Reader, c: Offset): Scalar {
  const [here, there] = [phase.share(cell), phase.share(cell, c)];
  const slope = c.map((along, axis) => {
    const side = (from: Offset, step: number): Scalar => phase.share(cell, from.with(axis, step));
    const center = c.map(() => 0);
    if (along) return math`${there} - ${here}`;
    return math`0.25 * ((${side(center, 1)} - ${side(center, -1)}) + (${side(c, 1)} - ${side(c, -1)}))`;
  });
  const length = math`sqrt(${dot(slope, slope)}) + 1e-20`;
  const angle = math`${2 / phase.settings.width} * (${there} - ${here}) / ${length}`;
  const mixed = math`sqrt(${here} * (1 - ${here}) * (${there} * (1 - ${there})) + 1e-20)`;
  const natural = math`${4 / phase.settings.width} * ${mixed} * (1 + ${angle}^2 / 6)`;
  const flux = math`(${here} - ${there}) * max(0, 1 - ${natural} / ${length})`;
  const { size, periodic } = phase.context.grid;
  const axis = c.findIndex(Boolean);
  const inside = periodic[axis]
    ? 1
    : math`abs(${cell.position[axis]} + ${c[axis] - size[axis] / 2}) < ${size[axis] / 2}`;
  return phase.ifOpen(cell, c, math`${inside} ? ${flux} : 0`);
}

/** Heavy fluid that spreads takes its momentum along, or a drop would lose some to the gas at its edge. */
function spread(phase: DiffuseInterface, rate: number, velocity?: Field<Vector>): CellKernel {
  const links = faceLinks(phase.context);
  const changed = [phase.fraction, ...(velocity ? [velocity] : [])];
  return {
    name: 'spread-fills',
    kind: 'cell',
    reads: [...phase.fields, ...changed],
    writes: changed,
    kernel(cell) {
      const fluxes = mapLinks(links, (c) => math`${rate} * ${spreadingFlux(phase, cell, c)}`);
      const order = math`${phase.order(cell)} - ${overLinks(links, (_, link) => fluxes[link])}`;
      cell.write(phase.fraction, phase.flip(order));
      if (!velocity) return;
      const [light, heavy] = phase.densities;
      const weight = math`${heavy - light} / ${phase.densityAt(math`max(${order}, 0)`)}`;
      const pull = (axis: number) => (c: Offset, link: number) =>
        math`min(${fluxes[link]}, 0) * (${cell.read(velocity)[axis]} - ${cell.read(velocity, c)[axis]})`;
      cell.write(
        velocity,
        cell.read(velocity).map((own, axis) => math`${own} + ${weight} * ${overLinks(links, pull(axis))}`),
      );
    },
  };
}

/** Gives the fills' edges the interface's profile, which keeps their volumes, and saturates the bulks. */
function settle(phase: DiffuseInterface, refresh: readonly System[], velocity?: Field<Vector>): System {
  const { context, fraction, potential, settings } = phase;
  const kernels = refresh.filter((system) => system.phase === 'refresh') as Task;
  const rate = 0.3 / context.grid.dimensions;
  const pass = [...kernels.filter(({ writes }) => writes!.includes(fraction)), spread(phase, rate, velocity)];
  const [total, weight] = range(2).map(() => new Reduction());
  const average: CellKernel = {
    name: 'mean-potential',
    kind: 'cell',
    reads: [fraction, potential],
    kernel(cell) {
      const slope = math`${phase.share(cell)} * (1 - ${phase.share(cell)})`;
      cell.reduce(total, math`${slope} * ${cell.read(potential)}`);
      cell.reduce(weight, slope);
    },
  };
  const measure = [...kernels, average];
  return {
    name: 'settle-interface',
    kind: 'host',
    phase: 'initialize',
    after: ['fill', 'starting-velocity?'],
    writes: [fraction, potential, ...(velocity ? [velocity] : [])],
    tasks: [pass, measure],
    async run(host) {
      for (let done = 0; done < settings.width ** 2 / rate; done++) await host.run(pass);
      await host.run(measure);
      // Beyond this, a drop is hardly larger than its interface.
      const most = 0.05;
      phase.saturation.value = weight.value > 0.1 ? Math.max(-most, Math.min(most, total.value / weight.value)) : 0;
    },
  };
}

/** The systems that leave the fraction ready. `refresh` holds those of the interface. */
export function startInterface(
  phase: DiffuseInterface,
  refresh: readonly System[],
  velocity: StartingVelocity,
  quench?: Quench,
): System[] {
  const carried = phase.hasOneDensity ? undefined : (velocity.reads[0] as Field<Vector> | undefined);
  return [
    paintFills(phase.context, phase.mixture),
    ...velocity.systems,
    quench ? mix(phase, quench) : settle(phase, refresh, carried),
  ];
}
