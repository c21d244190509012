import { Fluid, InitialDensity, Interface, Outlet } from '../../components/index.js';
import type { FluidData } from '../../components/index.js';
import { coverage, forEachCellNear, math, significant, subtract } from '../../src/plugin/index.js';
import type { Component, Context, Field, Quantity, Reader, Scalar, System } from '../../src/plugin/index.js';
import { regionOf } from '../flow/entities.js';
import { paintFills } from '../flow/fills.js';
import { declineUnlessTwo, densityRatio } from '../flow/fluids.js';
import { Mixture } from '../flow/mixture.js';
import { addFlowOutputs } from '../flow/outputs.js';
import { fillRadii } from '../flow/survey.js';
import { shapeFills } from '../phase-field/profile.js';
import { workField } from '../projection/level.js';
import type { Surroundings } from '../projection/surroundings.js';

export const short = (value: number): number => significant(value, 4);

/** The scene's two fluids, as the phases of one substance. The tension is in the scene's units. */
export function phasesOf({ world }: Context): { liquid: FluidData; vapor: FluidData; tension: number } {
  const [vapor, liquid] = world.all(Fluid).sort((a, b) => a.density.value - b.density.value);
  return { liquid, vapor, tension: world.all(Interface)[0]?.tension.value ?? 0 };
}

/** Declines fluids that cannot be a liquid and its vapour, and gives the nearest density that can. */
export function declineUnlessPhases(
  context: Context,
  { least, most }: Record<'least' | 'most', number>,
): string | undefined {
  if (declineUnlessTwo(context)) return 'takes two fluids: a liquid and its vapour';
  const { liquid, vapor, tension } = phasesOf(context);
  const ratio = densityRatio(context);
  if (ratio >= least && ratio <= most) return tension ? undefined : 'has no interface without tension';
  // A little inside the range, so that the rounded figure is in it too.
  const nearest = short(liquid.density.value / (ratio < least ? 1.001 * least : 0.999 * most));
  return `takes a liquid ${least} to ${most} times as dense as its vapour; the nearest density for ${vapor.name} is ${nearest}`;
}

/**
 * A drop needs a denser vapour round it than a pool does (Kelvin), and evaporates until it has one; a bubble condenses
 * likewise. `stiffness` is the first fluid's ∂p/∂ρ, in lattice units.
 */
export async function warnOfEvaporation(context: Context, stiffness: number): Promise<void> {
  const { world, grid, units } = context;
  const { dimensions } = grid;
  const fills = await fillRadii(context);
  const [largest] = fills.toSorted((a, b) => b.radius - a.radius);
  if (!largest) return;
  const laplace = ((dimensions - 1) * phasesOf(context).tension) / units.scale('tension') / largest.radius;
  const filled = fills.reduce(
    (total, { radius }) => total + (Math.PI / (2 * dimensions)) * (2 * radius) ** dimensions,
    0,
  );
  const lost = (laplace * grid.cellCount) / (stiffness * (world.all(Fluid)[1].density.number - 1) ** 2 * filled);
  const open = world.query(Outlet).length > 0;
  if (!open && lost < 0.25) return;
  const where = open ? 'with an outlet to carry that off' : 'in a box this large';
  context.warn(
    largest.subject,
    `the two fluids are one substance, so a drop evaporates and a bubble condenses, and ${where} it may vanish. To keep it, use a smaller closed box, or a model of immiscible fluids.`,
  );
}

/** Paints the values that entities give, later ones over earlier ones. `convert` takes them from the scene's units. */
export function paintValues(
  context: Context,
  component: Component<Quantity>,
  field: Field<Scalar>,
  convert: (value: number) => number,
  after: string,
): System {
  const { world, grid } = context;
  return {
    name: `starting-${component.name}`,
    kind: 'host',
    phase: 'initialize',
    blockwise: true,
    after: [after],
    writes: [field],
    async run(host) {
      const [values] = await host.write(field);
      for (const entity of world.query(component)) {
        const quantity = world.get(entity, component)!;
        const shape = await regionOf(context, entity);
        const sample = quantity.sampler();
        forEachCellNear(grid, shape, 1, (index, center) => {
          const share = coverage(shape, center);
          if (!share) return;
          const value = sample(center);
          if (!(value > 0)) context.fail(quantity, `it comes to ${value} in some cells. Keep it above 0 everywhere.`);
          values[index] += share * (convert(value) - values[index]);
        });
      }
    },
  };
}

/** Densities this near to a bulk's, as a share of their difference, count as that phase: both can be compressed. */
const margin = 0.05;

/** One substance, whose density tells its liquid from its vapour. */
export class Substance {
  readonly mixture: Mixture;
  /** The second fluid's density in lattice units. The first one's is 1. */
  private readonly second: number;

  constructor(private readonly context: Context) {
    this.mixture = new Mixture(context, [workField(context.world, 'fraction', 'scalar')]);
    this.second = this.mixture.fluids[1].density.number;
  }

  /** 0 at the first fluid's density, and 1 at the second's. */
  orderAt(density: Scalar): Scalar {
    return math`(${density} - 1) * ${1 / (this.second - 1)}`;
  }

  densityAt(order: Scalar): Scalar {
    return math`1 + ${this.second - 1} * ${order}`;
  }

  fractionAt(density: Scalar): Scalar {
    return math`(${this.orderAt(density)} - ${margin}) * ${1 / (1 - 2 * margin)}`;
  }

  /** The density that `start` leaves. */
  startingDensity(cell: Reader): Scalar {
    return this.densityAt(cell.read(this.mixture.fields[0]));
  }

  start(around: Surroundings, width: number): System[] {
    const { context, mixture, second } = this;
    const [fraction] = mixture.fields;
    const toOrder = (density: number): number => (density / context.units.density - 1) / (second - 1);
    return [
      paintFills(context, mixture),
      shapeFills(context, around, fraction, width),
      paintValues(context, InitialDensity, fraction, toOrder, 'shape-fills'),
    ];
  }

  /** Each phase's mass follows from the lever rule, so the two add up to the density. */
  addOutputs(density: (cell: Reader) => Scalar): void {
    addFlowOutputs(this.context, this.mixture, (cell) => {
      const order = this.orderAt(density(cell));
      return [subtract(1, order), order];
    });
  }
}
