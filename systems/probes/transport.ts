import { BodyForces, Fluid } from '../../components/index.js';
import { add, defineProbe, evaluate, math, quantity, range, z } from '../../src/plugin/index.js';
import type { Context, Reader, Scalar, Vector } from '../../src/plugin/index.js';
import { patchesOf } from '../boundary/patches.js';
import { pressureDropForce } from '../flow/background.js';
import { totalOf } from '../host/vectors.js';
import { integrator, outputField } from './fields.js';

const axisOption = z.enum(['x', 'y', 'z']);

function axisOf(context: Context, options: { axis?: string }): number {
  const axis = 'xyz'.indexOf(options.axis!);
  return axis < context.grid.dimensions
    ? axis
    : context.fail(options, 'a 2D domain has no z axis. Use x or y.', 'axis');
}

function fractionsOf(context: Context, subject: object): { names: string[]; fractions(cell: Reader): Scalar[] } {
  const names = context.world.all(Fluid).map(({ name }) => name);
  const fields = names.map((name) => outputField(context, `fraction.${name}`, subject));
  return { names, fractions: (cell) => fields.map((field) => field.value(cell) as Scalar) };
}

export const flux = defineProbe({
  type: 'flux',
  summary: 'The volume of each fluid, and the total, that passes a plane in unit time, along the axis.',
  options: { axis: axisOption, position: quantity('length').describe('Of the plane, along that axis.') },
  create(options, context) {
    const axis = axisOf(context, options);
    const side = context.grid.size[axis];
    const stated = options.position.number;
    if (stated < -1e-9 || stated > side + 1e-9)
      context.fail(options.position, 'the plane lies outside the domain, which spans 0 to its size. Move it inside.');
    const plane = Math.max(0.5, Math.min(side - 0.5, stated));
    const velocity = outputField(context, 'velocity', options);
    const { names, fractions } = fractionsOf(context, options);
    const integrate = integrator(context, 'flux', names.length, (cell) => {
      const passing = math`max(0, 1 - abs(${cell.position[axis]} - ${plane})) * ${(velocity.value(cell) as Vector)[axis]}`;
      return fractions(cell).map((fraction) => math`${fraction} * ${passing}`);
    });
    return async (host) => {
      const rates = (await integrate(host)).map((rate) => rate * context.units.scale('flow rate'));
      return {
        total: totalOf(rates),
        ...Object.fromEntries(names.map((name, fluid) => [name, rates[fluid]])),
      };
    };
  },
});

export const saturation = defineProbe({
  type: 'saturation',
  summary: "Each fluid's share of the open volume.",
  options: {},
  create(options, context) {
    const { names, fractions } = fractionsOf(context, options);
    const integrate = integrator(context, 'saturation', names.length, fractions);
    return async (host) => {
      const volumes = await integrate(host);
      return Object.fromEntries(names.map((name, fluid) => [name, volumes[fluid] / totalOf(volumes)]));
    };
  },
});

/** The force per volume on the first fluid, with periodic pressure drops. */
function drivingForce(context: Context, position: Vector): Scalar[] {
  const { gravity, force } = context.world.get(context.world.lattice, BodyForces)!;
  return pressureDropForce(context).map((part, axis) =>
    add(part, add(force?.at(position)[axis] ?? 0, gravity?.lattice[axis] ?? 0)),
  );
}

function drivenAxis(context: Context): number {
  const opening = patchesOf(context).find(({ side, wall }) => side && !wall)?.side?.axis;
  const strengths = range(context.grid.dimensions).map((axis) => {
    const part = drivingForce(
      context,
      context.grid.size.map((side) => side / 2),
    )[axis];
    return context.grid.periodic[axis] ? Math.abs(evaluate(part)) : 0;
  });
  return opening ?? strengths.indexOf(Math.max(...strengths));
}

export const permeability = defineProbe({
  type: 'permeability',
  summary:
    "Darcy's permeability of the whole domain with the first fluid's viscosity, the porosity, and the superficial velocity.",
  options: { axis: axisOption.optional().describe('That of the inlet or outlet, or else of the force, unless given.') },
  create(options, context) {
    const { grid, units, world } = context;
    const axis = options.axis ? axisOf(context, options) : drivenAxis(context);
    const side = grid.size[axis];
    const [velocity, pressure] = ['velocity', 'pressure'].map((name) => outputField(context, name, options));
    const integrate = integrator(context, 'permeability', 7, (cell) => {
      const ends = [math`${cell.position[axis]} < 1`, math`${cell.position[axis]} > ${side - 1}`];
      const pressures = ends.map((end) => math`${end} * ${pressure.value(cell) as Scalar}`);
      return [
        1,
        (velocity.value(cell) as Vector)[axis],
        drivingForce(context, cell.position)[axis],
        ...ends,
        ...pressures,
      ];
    });
    return async (host) => {
      const [open, flow, drive, firstArea, lastArea, first, last] = await integrate(host);
      const gradient = drive / open + (grid.periodic[axis] ? 0 : (first / firstArea - last / lastArea) / (side - 1));
      const superficial = flow / grid.cellCount;
      const value = (world.all(Fluid)[0].viscosity.number * superficial * units.scale('area')) / gradient;
      return {
        permeability: Number.isFinite(value) ? value : null,
        porosity: open / grid.cellCount,
        velocity: superficial * units.scale('velocity'),
      };
    };
  },
});
