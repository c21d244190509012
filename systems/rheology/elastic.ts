import { Force, Viscosity } from '../../components/index.js';
import type { Law, Patch } from '../../components/index.js';
import { defineField, dot, math, range, scale, select, subtract, sum } from '../../src/plugin/index.js';
import type { Cell, Component, Context, Field, Reader, Scalar, System, Vector } from '../../src/plugin/index.js';
import type { Mixture } from '../flow/mixture.js';
import { faceLinks, overLinks } from '../projection/surroundings.js';
import { carriedOff } from './advection.js';
import type { Differences } from './shear.js';
import { entries, realizable, traceOf, twiceStrain, unpack } from './tensor.js';

// The flow keeps the solvent's viscosity, and gets the polymer's stress as a force (Yoshino, Toriumi and Arai 2008).

/** Solvent and polymer together. `Viscosity` holds only what the flow itself applies. */
export const WholeViscosity = defineField({ name: 'whole viscosity', shape: 'scalar', lifetime: 'step' });

/**
 * With less kinematic viscosity than this, the flow is lent some, which the force takes back again. All that remains
 * is a damping of the shortest waves (Guénette and Fortin 1995), so a fluid without solvent stays stable.
 */
const leastViscosity = 0.05;
/** Every model bears this much, so a loan may reach it even where the fluid itself is thinner. */
const mostViscosity = 0.12;
/** The greatest trace of a stress, over the density, that a step bears. At corners it would grow without bound. */
export const mostStress = 0.05;
/** Where there is less of a fluid than this, its stress relaxes ever faster, so that none spreads into other fluids. */
const trace = 0.1;

/** On the lattice's entity, in a scene with a Maxwell fluid. */
const AppliedStress: Component<Field<Vector>> = { name: 'applied stress' };

/** The force on a wall that one link of weight w adds, beyond the momentum that the populations exchange there. */
export function elasticPull(
  { world }: Context,
  { wall, side }: Patch,
): { reads: Field[]; at(cell: Reader, c: Vector, w: Scalar): Scalar[] } {
  const applied = world.get(world.lattice, AppliedStress);
  return {
    reads: applied ? [applied] : [],
    at: (cell, c, w) =>
      c.map((_, axis) =>
        !applied || (wall?.slip && axis !== side?.axis)
          ? 0
          : math`-6 * ${w} * ${dot(c, unpack(cell.read(applied))[axis])}`,
      ),
  };
}

interface Polymer {
  readonly name: string;
  readonly law: Extract<Law, { type: 'maxwell' }>;
  /** Its place among the fluids. */
  readonly number: number;
  readonly stress: Field<Vector>;
}

/** The stresses of a scene's Maxwell fluids. */
export class Elasticity {
  readonly polymers: readonly Polymer[];
  /** What acts on the flow: all the polymers' stress, less that of the lent viscosity. */
  readonly applied: Field<Vector>;
  /** The share of each cell inside membranes that have a viscosity of their own. */
  private readonly enclosed?: Field<Vector>;

  constructor(
    private readonly context: Context,
    private readonly mixture: Mixture,
    private readonly flow: Differences,
  ) {
    const { world, grid } = context;
    const tensor = (name: string): Field<Vector> => world.field({ name, shape: entries(grid.dimensions).length });
    this.polymers = mixture.fluids.flatMap(({ name, law }, number) =>
      law?.type === 'maxwell' ? { name, law, number, stress: tensor(`polymer stress.${name}`) } : [],
    );
    this.applied = tensor('applied stress');
    world.set(world.lattice, AppliedStress, this.applied);
    this.enclosed = world.fields.find(({ name }) => name === 'membrane interior') as Field<Vector> | undefined;
  }

  /** `after` names the systems that write `Viscosity`. */
  systems(after: readonly string[]): System[] {
    const { context, mixture, flow, applied } = this;
    const { world } = context;
    const [force, viscosity, whole] = [world.field(Force), world.field(Viscosity), world.field(WholeViscosity)];
    const shares = [...mixture.fields, ...(this.enclosed ? [this.enclosed] : [])];
    const stresses = this.polymers.map(({ stress }) => stress);
    return [
      {
        name: 'elastic-force',
        kind: 'cell',
        phase: 'force',
        reads: [applied, ...flow.around.fields],
        adds: [force],
        kernel: (cell) => cell.add(force, this.divergence(cell)),
      },
      {
        name: 'solvent-viscosity',
        kind: 'cell',
        phase: 'moments',
        after,
        reads: [viscosity, ...stresses, ...shares],
        writes: [viscosity, whole],
        kernel: (cell) => {
          const mixed = cell.read(viscosity);
          cell.write(whole, mixed);
          cell.write(viscosity, this.divide(cell, mixed).instant);
        },
      },
      {
        name: 'elastic-stress',
        kind: 'cell',
        phase: 'advect',
        reads: [...stresses, ...shares, ...flow.reads],
        writes: [...stresses, applied],
        kernel: (cell) => this.advance(cell),
      },
    ];
  }

  /**
   * Shares out the mixture's viscosity, so that a slow flow is that of Newtonian fluids, across interfaces too. `pace` is
   * the share of its way to the steady stress that a polymer goes in one step.
   */
  private divide(
    cell: Reader,
    whole: Scalar,
  ): { parts: { viscosity: Scalar; pace: Scalar }[]; instant: Scalar; lent: Scalar } {
    const fractions = this.mixture.fractions(cell);
    const parts = this.polymers.map(({ law, number }) => {
      const present = math`max(${fractions[number]}, 0) * (1 - ${this.enclosed ? cell.read(this.enclosed)[0] : 0})`;
      const [polymer, solvent] = [law.polymer.lattice, law.solvent.lattice];
      return {
        viscosity: math`${whole} * ${present} * (${polymer} / (${polymer} + ${solvent}))`,
        pace: math`1 / max(1, 0.5 + ${law.relaxationTime.lattice} * min(1, ${present} * ${1 / trace}))`,
      };
    });
    const solvent = subtract(whole, sum(parts.map(({ viscosity }) => viscosity)));
    // What relaxes within a step or two is left to the flow, which bears far more of it than a force does.
    const quick = sum(parts.map(({ viscosity, pace }) => math`2 * ${viscosity} * ${pace}`));
    const density = this.mixture.density(cell);
    const calm = math`clamp(${leastViscosity} * ${density} + ${quick}, ${solvent}, ${whole})`;
    // A stretched polymer is stiffer, and its shortest waves need more damping.
    const tension = sum(this.polymers.map(({ stress }) => traceOf(cell.read(stress))));
    const wanted = math`${solvent} + ${quick} + 2 * max(${tension}, 0)`;
    const instant = math`max(${calm}, min(${wanted}, max(${whole}, ${mostViscosity} * ${density})))`;
    return { parts, instant, lent: subtract(instant, solvent) };
  }

  /** τ + λ (∂τ/∂t + u·∇τ − ∇u·τ − τ·∇uᵀ) = 2 η S */
  private advance(cell: Cell): void {
    const { context, flow } = this;
    const { dimensions } = context.grid;
    const gradient = flow.gradient(cell);
    const strain = twiceStrain(gradient);
    const { parts, lent } = this.divide(cell, cell.read(flow.viscosity));
    const acting = this.polymers.map(({ law, stress }, polymer) => {
      const { viscosity, pace } = parts[polymer];
      const old = cell.read(stress);
      const tensor = unpack(old);
      const stretch = law.convected ? law.relaxationTime.lattice : 0;
      const carried = carriedOff(context, flow, cell, { stress, viscosity, stretch });
      const moved = entries(dimensions).map(([a, b], entry) => {
        const relaxed = math`${pace} * (${viscosity} * ${strain[a][b]} - ${old[entry]})`;
        const stretched = law.convected ? math`${dot(gradient[a], tensor[b])} + ${dot(gradient[b], tensor[a])}` : 0;
        return math`${old[entry]} + ${relaxed} + (1 - ${pace}) * (${stretched} - ${carried[entry]})`;
      });
      const possible = realizable(moved, math`${viscosity} * ${pace} / max(1 - ${pace}, 0.5)`);
      const bearable = math`${mostStress} * ${this.mixture.density(cell)}`;
      const next = law.convected ? scale(math`${bearable} / max(${traceOf(possible)}, ${bearable})`, possible) : moved;
      cell.write(stress, next);
      // It acts a step after the strain that made it. That lag would feed elastic waves, so it is extrapolated.
      return next.map((value, entry) => math`${value} + (1 - ${pace}) * (${value} - ${old[entry]})`);
    });
    cell.write(
      this.applied,
      entries(dimensions).map(
        ([a, b], entry) => math`${sum(acting.map((each) => each[entry]))} - ${lent} * ${strain[a][b]}`,
      ),
    );
  }

  /** A wall bears the stress of the cell beside it. That mirrors how the strain is taken, so walls add no energy. */
  private divergence(cell: Reader): Scalar[] {
    const { context, applied } = this;
    const { around } = this.flow;
    const { dimensions } = context.grid;
    return range(dimensions).map((axis) =>
      overLinks(faceLinks(context), (c) => {
        const [own, other] = [undefined, c].map((offset) => dot(c, unpack(cell.read(applied, offset))[axis]));
        const closed = c[axis] ? own : select(around.is('slip', cell, c), 0, own);
        return around.ifOpen(cell, c, math`0.5 * (${own} + ${other})`, closed);
      }),
    );
  }
}
