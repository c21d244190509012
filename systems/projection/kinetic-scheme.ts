import { Viscosity } from '../../components/index.js';
import { dot, math, plus, range, subtract, z } from '../../src/plugin/index.js';
import type { Cell, Offset, Options, Reader, Scalar, System } from '../../src/plugin/index.js';
import { correction } from './flow.js';
import type { Estimate, LinkFlow } from './flow.js';
import { workField } from './level.js';
import { faceLinks, fromLinks, overLinks } from './surroundings.js';

// The improved lattice kinetic scheme of Inamuro, Echizen and Horai (2018), as Miyatsu, Yoshino and Suzuki give it.

export const kineticOptions = {
  pressureIterations: z.int().min(1).max(50).default(2).describe('n: the squared speed of sound is n / 6.'),
  hyperviscosity: z.number().min(0).default(1).describe('λ, which damps the shortest waves.'),
};

/** Eq. 14. The odd parts of the equilibria only add a viscosity of 1/6, which its A takes away again. */
function kineticConvection(flow: LinkFlow, hyperviscosity: number): System[] {
  const { context, set, around, velocity } = flow;
  const faces = faceLinks(context);
  const viscosity = context.world.field(Viscosity);
  const bending = workField(context.world, 'velocity laplacian', 'vector');
  const findBending = (cell: Cell): void => {
    const values = cell
      .read(velocity)
      .map((own, axis) => overLinks(faces, (c) => subtract(around.velocityBeyond(cell, velocity, c, true)[axis], own)));
    cell.write(bending, values);
  };
  const convect = (cell: Cell): void => {
    const u = cell.read(velocity);
    // The even part of the equilibrium on each link, from twice its velocity.
    const carried = (c: Offset): Scalar => {
      const twice = plus(u, around.velocityBeyond(cell, velocity, c));
      return math`3 * ${dot(c, twice)}^2 - ${dot(twice, twice)}`;
    };
    const flux = fromLinks(set, carried, 0.25);
    // Where viscosity is too low for the speed, this is the damping of third-order upwinding.
    const speed = u.reduce((total: Scalar, part) => math`${total} + abs(${part})`, 0);
    const wanted = math`${hyperviscosity} * max(${cell.read(viscosity)} / ${flow.density(cell)}, ${speed} * ${1 / 12})`;
    const damping = math`min(${wanted}, ${1 / (4 * set.dimensions) ** 2})`;
    const changed = u.map((own, axis) => {
      const change = (c: Offset): Scalar => subtract(cell.read(bending, c)[axis], cell.read(bending)[axis]);
      return math`${own} - ${flux[axis]} - ${damping} * ${overLinks(faces, (c) => around.ifOpen(cell, c, change(c)))}`;
    });
    cell.write(velocity, changed);
  };
  const common = { kind: 'cell', phase: 'collide' } as const;
  const reads = [velocity, ...around.fields];
  return [
    { ...common, name: 'velocity-laplacian', before: ['convection'], reads, writes: [bending], kernel: findBending },
    {
      ...common,
      name: 'convection',
      reads: [...reads, bending, viscosity, ...flow.field.mixture.fields],
      writes: [velocity],
      kernel: convect,
    },
  ];
}

/** Eqs. 10–12, with ω = ρ/2 throughout. Each iteration moves the pressure a step towards that of the projection. */
function projectionInSteps(flow: LinkFlow, count: number): System[] {
  const { context, set, pressure, around } = flow;
  const source = workField(context.world, 'pressure source', 'scalar');
  const links = context.world.field({ name: 'link estimate', shape: set.size - 1, lifetime: 'derived' });
  const gain = workField(context.world, 'gain estimate', 'vector');
  const nameOf = (left: number): string => (left ? `pressure.${count - left}` : 'pressure');
  const findSource: System = {
    name: 'pressure-source',
    kind: 'cell',
    phase: 'advect',
    reads: flow.fields,
    writes: [source, links, gain],
    kernel(cell) {
      const estimate = flow.estimate(cell);
      cell.write(source, flow.source(cell));
      cell.write(links, estimate.links);
      cell.write(gain, estimate.gain);
    },
  };
  const iterations = range(count).map((done): System => ({
    name: nameOf(count - 1 - done),
    kind: 'cell',
    phase: 'project',
    after: done ? [nameOf(count - done)] : [],
    reads: [source, pressure, ...flow.field.mixture.fields, ...around.fields],
    writes: [pressure],
    kernel(cell) {
      const divergence = math`${cell.read(source)} + ${overLinks(set, (c) => flow.pressed(cell, c))}`;
      cell.add(pressure, math`${-1 / 6} * ${flow.density(cell)} * ${divergence}`);
    },
  }));
  // With so many links, it is quicker to keep the estimate than to work it out again.
  const kept = (cell: Reader): Estimate => ({ links: cell.read(links), gain: cell.read(gain) });
  return [findSource, ...iterations, correction(flow, { reads: [links, gain], at: kept })];
}

export const kineticFlow = (flow: LinkFlow, options: Options<typeof kineticOptions>): System[] => [
  ...kineticConvection(flow, options.hyperviscosity),
  ...projectionInSteps(flow, options.pressureIterations),
];
