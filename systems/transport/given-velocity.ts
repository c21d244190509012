import { BodyForces, Fill, Front, InitialVelocity, Interface, Region, Velocity } from '../../components/index.js';
import type { Context, System, VectorQuantity } from '../../src/plugin/index.js';
import { patchesOf } from '../boundary/patches.js';
import { formulaTimeStep } from '../front/motion.js';

const hasTension = ({ world }: Context): boolean => world.all(Interface).some(({ tension }) => tension.value > 0);

/** The scene's velocities: those of entities, and those that the fronts of its fills follow. */
const formulas = ({ world }: Context): VectorQuantity[] => [
  ...world.all(InitialVelocity),
  ...world.query(Fill, Front).flatMap((entity) => world.get(entity, Front)!.velocity ?? []),
];

export const givenVelocity = (context: Context): VectorQuantity => formulas(context)[0];

export function declineUnlessGiven(context: Context): string | undefined {
  const different = new Set(formulas(context).map((formula) => JSON.stringify(formula))).size;
  // A drop that has tension and a velocity of its own is the start of a flow.
  const launched = hasTension(context) && context.world.query(InitialVelocity, Region).length;
  return different === 1 && !launched
    ? undefined
    : 'solves no flow, so it needs one velocity for the whole domain: an entity with a "velocity" and no "shape"';
}

/** The greatest speed, in cells a second. */
export const givenSpeed = (context: Context): number => 1 / formulaTimeStep(context, [givenVelocity(context)]);

/** Warns of what would drive a flow, as there is none to drive. */
export function warnOfIdleInputs(context: Context): void {
  const { world } = context;
  const { gravity, force } = world.get(world.lattice, BodyForces)!;
  const patches = patchesOf(context);
  const idle = Object.entries({
    tension: hasTension(context),
    gravity,
    force,
    'the velocities of walls': patches.some(({ wall }) => wall?.velocity),
    'the speeds of inlets': patches.some(({ inlet }) => inlet),
  }).flatMap(([name, present]) => (present ? name : []));
  if (idle.length) context.warn(undefined, `transport follows the given velocity, and leaves out ${idle.join(', ')}.`);
  for (const entity of world.query(InitialVelocity, Region))
    context.warn(
      world.get(entity, InitialVelocity),
      'transport follows this velocity everywhere, not only in its shape.',
    );
}

export function followFormula({ world }: Context, formula: VectorQuantity): System {
  const velocity = world.field(Velocity);
  return {
    name: 'given-velocity',
    kind: 'cell',
    phase: 'moments',
    writes: [velocity],
    kernel: (cell) => cell.write(velocity, formula.at(cell.position)),
  };
}
