import { BodyForces, Fluid, Interface, ReferenceViscosity } from '../../components/index.js';
import type { FluidData } from '../../components/index.js';
import { quote, suggest, World } from '../engine/index.js';
import type { Ranks } from '../engine/index.js';
import { dimension } from '../units/dimension.js';
import { Quantity, significant } from '../units/index.js';
import { spawnDescribed } from './entities.js';
import type { ParsedScene } from './parse.js';
import type { Registry } from './registry.js';
import { axisNames } from './schema.js';

/** Indices into a grid's arrays have 32 bits. */
const mostCells = 2 ** 30;

function measureDomain(scene: ParsedScene, processes: number): { cells: number[]; dx: number } {
  const { domain, units } = scene.data;
  const size = domain.size.map(({ value }) => value);
  const given = domain.cells ?? domain.spacing;
  if (units === 'lattice' && given)
    scene.fail(given, 'in lattice units the size is already in cells. Remove this key, or write "units: si".');
  if (units === 'si' && !given)
    scene.fail(domain, 'the resolution is missing. Add "cells" or "spacing", or write "units: lattice".');
  if (domain.cells && domain.spacing)
    scene.fail(domain.spacing, '"cells" already gives the resolution. Remove one of the two.');
  const dx = domain.cells ? size[0] / domain.cells.value[0] : (domain.spacing?.value ?? 1);
  const cells = domain.cells?.value ?? size.map((side) => Math.max(1, Math.round(side / dx)));
  const misfit = size.findIndex((side, axis) => Math.abs(side / dx - cells[axis]) > 1e-6 * cells[axis]);
  if (misfit >= 0) {
    const fitted = significant(cells[misfit] * dx, 6);
    scene.fail(
      given ?? domain.size[misfit],
      `cells are cubes of side ${significant(dx, 6)}, and the size along ${axisNames[misfit]} holds ${significant(size[misfit] / dx, 6)} ` +
        `of them, not ${cells[misfit]}. Change the resolution, or make that size ${fitted}.`,
    );
  }
  const count = cells.reduce((product, side) => product * side, 1);
  if (count > mostCells * processes) {
    const bytes = count * (cells.length === 2 ? 9 : 19) * (scene.data.precision === 'f32' ? 4 : 8);
    scene.fail(
      given ?? domain.size,
      `${count} cells need about ${Math.ceil(bytes / 2 ** 30)} GiB of memory for one fluid alone, and are more than ` +
        `one process can index (${mostCells}). Use fewer, or share them among more ranks with --mpi.`,
    );
  }
  return { cells, dx };
}

function describeFluid(scene: ParsedScene, name: string): FluidData {
  const fluid = scene.data.fluids[name];
  const { density, viscosity: given } = fluid;
  if (given instanceof Quantity) return Object.assign(fluid, { name, viscosity: given });
  const path = ['fluids', name];
  if ('consistency' in given) {
    // Binding it with the dimension that the index implies checks its unit.
    const consistency = new Quantity(given.consistency.source, dimension(-1, given.index.value - 2, 1));
    scene.bind(consistency, [...path, 'viscosity', 'consistency']);
  }
  const described = { name, density, viscosity: new ReferenceViscosity() };
  scene.bind(described, path);
  return Object.assign(described, { law: given });
}

function addFluids(scene: ParsedScene, world: World): void {
  const { fluids, interfaces } = scene.data;
  const names = scene.entries(fluids).map(([name]) => {
    world.set(world.spawn(name), Fluid, describeFluid(scene, name));
    return name;
  });
  if (!names.length)
    scene.fail(fluids, 'there is no fluid. Add one, such as water: { density: 1000, viscosity: 1e-3 }.');
  scene.units.density = fluids[names[0]].density.value;
  interfaces.forEach((entry, index) => {
    const { between } = entry;
    const unknown = between.find((name) => !names.includes(name));
    if (unknown !== undefined) scene.fail(between, `there is no fluid ${quote(unknown)}. ${suggest(unknown, names)}`);
    if (between[0] === between[1])
      scene.fail(between, 'an interface lies between two different fluids. Change one of the names.');
    if (interfaces.slice(0, index).some((other) => between.every((name) => other.between.includes(name)))) {
      scene.fail(between, 'these fluids already have an interface. Remove one of the two.');
    }
    world.set(world.spawn(between.join(' and ')), Interface, entry);
  });
}

/** The world that a scene describes, before any model has added to it. */
export function populate(scene: ParsedScene, registry: Registry, ranks?: Ranks): World {
  const { domain, precision, entities, gravity, force } = scene.data;
  const { cells, dx } = measureDomain(scene, ranks?.count ?? 1);
  if (cells.length === 2 && domain.periodic.includes('z'))
    scene.fail(domain.periodic, 'a 2D domain has no z axis. Remove "z", or give a third size.');
  const world = new World(
    cells,
    cells.map((_, axis) => domain.periodic.includes(axisNames[axis])),
    precision,
    ranks,
  );
  Object.assign(scene.units, { dx, clock: world.time });
  world.set(world.lattice, BodyForces, { gravity, force });
  addFluids(scene, world);
  for (const [name, components] of scene.entries(entities)) spawnDescribed(world, registry, name, components);
  return world;
}
