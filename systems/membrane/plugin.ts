import { Force, Membrane, MembranePoints } from '../../components/index.js';
import { definePlugin, quote } from '../../src/plugin/index.js';
import type { Context, System } from '../../src/plugin/index.js';
import { ImmersedBoundary } from '../ibm/index.js';
import type { DeltaName } from '../ibm/index.js';
import { checkKernel, growSkin, warnOfLooseFills } from './check.js';
import { constraint, holdVolume, wrapBodies } from './constraints.js';
import { repulsionByArea } from './contact.js';
import { bending, dashpot, neoHookean, skalak, springs } from './elasticity.js';
import { exits } from './exits.js';
import { storesOf, tieFills } from './fills.js';
import { lennardJones, repulsion } from './interaction.js';
import { innerViscosity } from './interior.js';
import { featuresOf, properties, skinsOf, stiffnessOf } from './material.js';
import { areaMeasure, measureElements, totalBodies, volumeMeasure } from './measures.js';
import { collectForces } from './pieces.js';
import { forceSystem, zeroing } from './potential.js';
import { Assembly, energyMeter, membraneProbe } from './probe.js';
import { Roster } from './roster.js';
import { chooseKernel, membraneTimeStep, warnOfStiffness } from './stability.js';
import { createTables } from './tables.js';
import type { Stencils } from './tables.js';
import { wallRepulsion } from './walls.js';

const opening = ({ opener, force }: Stencils): System => ({ ...zeroing(opener, force), phase: 'refresh' });

/** The whole method. Forces follow from the positions in `refresh`, and the points move in `advect`. */
function assemble(context: Context, features: ReadonlySet<string>, kernel: DeltaName): Roster {
  const { world, grid } = context;
  const given = <Item>(feature: string, make: () => Item): Item[] => (features.has(feature) ? [make()] : []);
  const tables = createTables(world, features.has('bending'));
  const { points, elements, hinges } = tables;
  const coupling = new ImmersedBoundary(context, 'membrane', points.position, kernel);
  const roster = new Roster(context, tables, [points.velocity, coupling.remainder]);
  const setting = { context, tables, roster, revision: () => roster.revision + coupling.revision };

  const laws = [
    ...(grid.dimensions === 2 ? [springs(tables)] : []),
    ...given('neo-hookean', () => neoHookean(tables)),
    ...given('skalak', () => skalak(tables)),
    ...given('damping', () => dashpot(tables)),
  ];
  const folds = given('bending', () => bending(tables));
  const parting = skinsOf(world).filter(({ sides }) => sides.length);
  const areas = features.has('area') || parting.length ? [areaMeasure(context, tables)] : [];
  const measures = [volumeMeasure(context, tables), ...areas];
  const constraints = measures.flatMap((measure) => given(measure.name, () => constraint(tables, measure)));
  const attractions = given('lennardJones', () => lennardJones(setting));
  const contacts = [
    parting.length ? repulsionByArea(setting, areas[0]) : repulsion(setting),
    wallRepulsion(setting) ?? [],
  ].flat();
  const interactions = [...attractions, ...contacts];
  const parted = storesOf(world).filter(({ fluid }) => parting.some(({ sides }) => sides.includes(fluid)));

  context.addSystem(
    roster.system(),
    opening(elements),
    ...laws.map(forceSystem),
    measureElements(tables, measures),
    ...(hinges ? [opening(hinges), ...folds.map(forceSystem)] : []),
    totalBodies(tables, measures),
    ...constraints.map(forceSystem),
    ...coupling.forcing(points.force),
    ...interactions.flatMap(({ systems }) => systems),
    ...attractions.map(({ potential }) => forceSystem(potential)),
    { ...collectForces(tables, attractions.length > 0), after: ['membrane-repulsion-neighbors'] },
    ...contacts.map(({ potential }) => forceSystem(potential)),
    ...given('viscosity', () => innerViscosity(setting)).flat(),
    ...parted.flatMap((store) => tieFills(setting, store)),
    coupling.interpolation(points.velocity),
    holdVolume(tables, coupling.remainder),
    coupling.advection(points.velocity),
    ...(grid.periodic.includes(true) ? [wrapBodies(context, tables)] : []),
    ...exits(setting),
  );
  const potentials = [...laws, ...folds, ...constraints, ...interactions.map(({ potential }) => potential)];
  world.set(world.lattice, MembranePoints, points);
  world.set(world.lattice, Assembly, { tables, roster, energies: energyMeter(roster, potentials) });
  return roster;
}

export const membranes = definePlugin({
  components: [Membrane],
  probes: [membraneProbe],
  async check(context) {
    for (const [serial, entity] of context.world.query(Membrane).entries()) await growSkin(context, entity, serial);
  },
  timeStep: membraneTimeStep,
  setup(context) {
    const { world, units } = context;
    const skins = skinsOf(world);
    if (!skins.length) return;
    if (!context.systems.some(({ reads }) => reads?.includes(world.field(Force))))
      context.warn(
        skins[0].data,
        'no force acts on this flow, so it only carries the membrane. Choose a model that solves for the flow.',
      );
    const kernel = chooseKernel(context, skins);
    const features = new Set(skins.flatMap(featuresOf));
    const roster = assemble(context, features, kernel);
    warnOfLooseFills(context);
    for (const skin of skins) {
      checkKernel(context, skin, kernel);
      warnOfStiffness(context, skin, kernel);
      // This marks the params that the material follows, before any state is saved or restored.
      for (const property of Object.values(properties)) property(skin);
      context.addBody(roster.body(skin.name));
    }
    context.report(
      'lattice',
      'membrane points',
      skins.reduce((total, { surface }) => total + surface.points.length, 0),
    );
    context.report('lattice', 'membrane kernel', kernel);
    const stiffest = Math.max(...skins.map((skin) => stiffnessOf(skin, units.dx)));
    context.report('lattice', 'membrane stiffness', stiffest / units.scale('tension'));

    context.allowChanges(Membrane, async (entity) => {
      const skin = await growSkin(context, entity, skins.length + context.entityChanges);
      checkKernel(context, skin, kernel);
      warnOfStiffness(context, skin, kernel);
      const missing = featuresOf(skin).find((feature) => !features.has(feature));
      if (missing)
        context.fail(
          skin.data,
          `the run was compiled without ${quote(missing)}. Give it to a membrane of the scene too.`,
        );
    });
  },
});
