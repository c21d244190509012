import { Fluid, Viscosity } from '../../components/index.js';
import { dot, math, minus, range } from '../../src/plugin/index.js';
import type { Cell, Context, Offset, Scalar, System } from '../../src/plugin/index.js';
import { skinsOf } from '../membrane/material.js';
import { innerDiffusivity } from '../membrane/stability.js';
import { viscosityRange } from '../rheology/range.js';
import type { LinkFlow } from './flow.js';
import { faceLinks, fromLinks, overLinks } from './surroundings.js';

/** Beyond this kinematic viscosity in lattice units, a step would take hundreds of parts. */
const thickest = 10;

/** The `viscosityLimit` of a model with these systems. Unyielded fluid then takes 12 parts for each axis. */
export const viscousPartsLimit = 4;

/** An explicit step is stable up to ν = 1/2d. Parts of a step keep to two thirds of that, for the sake of interfaces. */
export function viscousSteps(context: Context): number {
  const fluids = context.world.all(Fluid);
  const kinematic = fluids.map((fluid) => viscosityRange(context, fluid).most / fluid.density.number);
  const greatest = Math.max(...kinematic);
  if (greatest > thickest) {
    context.fail(
      fluids[kinematic.indexOf(greatest)].viscosity,
      `over the density, it is ${greatest.toPrecision(3)} in lattice units, and this model takes ${thickest} at most. Shorten the time step.`,
    );
  }
  const enclosed = skinsOf(context.world).map((skin) => Math.min(thickest, innerDiffusivity(context, skin)));
  return Math.ceil(3 * context.grid.dimensions * Math.max(greatest, ...enclosed) - 1e-9);
}

/** ∇·μ(∇u + ∇uᵀ) / ρ, with the second part as ∇μ·∇uᵀ (Miyatsu, Yoshino and Suzuki, Eq. 15). */
export function viscousStress(flow: LinkFlow): System[] {
  const { context, around, velocity, gain } = flow;
  const links = faceLinks(context);
  const viscosity = context.world.field(Viscosity);
  const steps = viscousSteps(context);
  context.report('lattice', 'viscous parts of a step', steps);

  const force = (cell: Cell): Scalar[] => {
    const own = cell.read(viscosity);
    // Half of the harmonic mean.
    const onLink = (c: Offset): Scalar => {
      const other = around.beside(cell, viscosity, c);
      return math`${own} * ${other} / (${own} + ${other})`;
    };
    const change = (c: Offset): Scalar[] => minus(around.velocityBeyond(cell, velocity, c, true), cell.read(velocity));
    const slope = fromLinks(links, onLink);
    return links.pairs.map(({ c: forward, opposite }, axis) => {
      const transposed = dot(slope, minus(change(forward), change(links.directions[opposite].c)));
      return math`2 * (${overLinks(links, (c) => math`${onLink(c)} * ${change(c)[axis]}`)} + ${transposed})`;
    });
  };
  const nameOf = (step: number): string => (step ? `viscous-stress.${step + 1}` : 'viscous-stress');
  return range(steps).map((step) => ({
    name: nameOf(step),
    kind: 'cell',
    phase: 'collide',
    after: [step ? nameOf(step - 1) : 'convection'],
    reads: [velocity, viscosity, ...flow.field.mixture.fields, ...around.fields, ...(gain ? [gain] : [])],
    writes: [velocity],
    kernel(cell) {
      // Each part gets its share of the last step's gain, and the last takes it all back: a steady flow then stays as it is.
      const lent = 1 / steps - Number(step === steps - 1);
      const rate = math`${1 / steps} / ${flow.density(cell)}`;
      const changed = force(cell).map(
        (part, axis) =>
          math`${cell.read(velocity)[axis]} + ${rate} * ${part} + ${lent} * ${gain ? cell.read(gain)[axis] : 0}`,
      );
      cell.write(velocity, changed);
    },
  }));
}
