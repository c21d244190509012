import { Fluid } from '../../components/index.js';
import { add, clamp, laplacian, math, select, subtract, z } from '../../src/plugin/index.js';
import type { Context, Field, Offset, Reader, Scalar, System, VelocitySet } from '../../src/plugin/index.js';
import { hasSolids, patchesOf } from '../boundary/patches.js';
import { tensionBetween } from '../flow/entities.js';
import { Mixture } from '../flow/mixture.js';
import type { MixingRule } from '../flow/mixture.js';
import { openness } from '../projection/openness.js';
import type { Openness } from '../projection/openness.js';
import { wetting } from '../wetting/index.js';
import { profileOf } from './free-energy.js';
import type { FreeEnergy, Profile } from './free-energy.js';
import { KinematicMixture } from './viscosity.js';

export const widthOption = z.number().min(3).max(16).default(4).describe('Of the interface, in cells.');

/** A slanting link that meets a face that slips goes on to the next cell along it. */
function openMirrors(context: Context, { open, layout }: Openness): System[] {
  const { grid } = context;
  const labels = patchesOf(context).flatMap(({ side, wall, label }) => (side && wall?.slip ? label : []));
  const system: System = {
    name: 'open-mirrors',
    kind: 'host',
    phase: 'layout',
    after: [layout.name],
    writes: [open],
    async run(host) {
      const [values] = await host.write(open);
      grid.forEachGhost((index) => labels.includes(grid.labels![index]) && (values[index] = 1), 1);
    },
  };
  return labels.length ? [system] : [];
}

export interface InterfaceSettings {
  readonly set: VelocitySet;
  readonly energy: FreeEnergy;
  readonly width: number;
  readonly mixing?: MixingRule | 'kinematic';
  /** `state` if no populations hold the order parameter. */
  readonly lifetime?: 'state' | 'derived';
}

/**
 * Two fluids whose interface is set by a free energy. The order parameter C is 1 in the heavier one, so that compression,
 * which changes C in proportion, leaves a gas's density alone.
 */
export class DiffuseInterface {
  readonly set: VelocitySet;
  readonly profile: Profile;
  readonly mixture: Mixture;
  /** The second fluid's, before it is bounded. Cells in walls continue it at their contact angles. */
  readonly fraction: Field<Scalar>;
  /** f′(C + saturation) − κ ∇²C, in the units of the free energy. */
  readonly potential: Field<Scalar>;
  /** What turns that into μ. */
  readonly strength: Scalar;
  /**
   * A curved interface raises C on both sides (Gibbs and Thomson), at the expense of a drop that can thus vanish. C is
   * counted from the values that coexist with the interfaces at the start, which lie this far above the wells.
   */
  readonly saturation: Scalar & { value: number };
  /** Where C is 0, and where it is 1. */
  readonly densities: readonly number[];
  readonly marksFirst: boolean;
  /** Nothing in a periodic box without solids. */
  private readonly walls?: Openness;

  constructor(
    readonly context: Context,
    readonly settings: InterfaceSettings,
  ) {
    const { world, grid } = context;
    const [first, second] = world.all(Fluid);
    const { set, energy, width, mixing, lifetime = 'derived' } = settings;
    this.set = set;
    this.profile = profileOf(energy, width);
    this.fraction = world.field({ name: 'fraction', shape: 'scalar', lifetime, outside: 'kept' });
    this.potential = world.field({ name: 'chemical potential', shape: 'scalar', lifetime: 'derived' });
    this.mixture =
      mixing === 'kinematic'
        ? new KinematicMixture(context, [this.fraction])
        : new Mixture(context, [this.fraction], mixing);
    this.strength = math`${tensionBetween(context, first.name, second.name)?.lattice ?? 0} * ${1 / this.profile.tension}`;
    this.saturation = world.variable('saturation');
    this.marksFirst = second.density.value < first.density.value;
    this.densities = [first.density.number, second.density.number].sort((a, b) => a - b);
    if (grid.periodic.includes(false) || hasSolids(context)) this.walls = openness(context, 'interface');
    context.report('lattice', 'interface width', width);
  }

  /** What the methods below read. */
  get fields(): Field[] {
    return [this.fraction, this.potential, ...(this.walls ? [this.walls.open] : [])];
  }

  get hasOneDensity(): boolean {
    return this.densities[0] === this.densities[1];
  }

  /** The change in C over that in the fraction. */
  get sign(): 1 | -1 {
    return this.marksFirst ? -1 : 1;
  }

  /** Turns the second fluid's fraction into C, and back. */
  flip(value: Scalar): Scalar {
    return this.marksFirst ? subtract(1, value) : value;
  }

  order(cell: Reader, offset?: Offset): Scalar {
    return this.flip(cell.read(this.fraction, offset));
  }

  /** C, from 0 to 1. */
  share(cell: Reader, offset?: Offset): Scalar {
    return this.flip(clamp(cell.read(this.fraction, offset), 0, 1));
  }

  /** Each fluid's conserved volume, given C. */
  amounts(order: Scalar): Scalar[] {
    return [this.flip(subtract(1, order)), this.flip(order)];
  }

  densityAt(order: Scalar): Scalar {
    const [light, heavy] = this.densities;
    return math`${light} + ${heavy - light} * ${order}`;
  }

  /** The jump in pressure that goes with the saturation. No force carries it, so it compresses nothing. */
  capillaryPressure(cell: Reader): Scalar {
    return math`${this.strength} * ${this.saturation} * (${this.share(cell)} - ${this.flip(0)})`;
  }

  /** The value if the link `c` leads to fluid, or to its mirror image in a face that slips. */
  ifOpen(cell: Reader, c: Offset, value: Scalar, otherwise: Scalar = 0): Scalar {
    return this.walls ? select(cell.read(this.walls.open, c), value, otherwise) : value;
  }

  /** Finds the potential once the systems named `after` have written the fraction. */
  refresh(after: readonly string[]): System[] {
    const { set, fraction, potential } = this;
    const findPotential: System = {
      name: 'chemical-potential',
      kind: 'cell',
      phase: 'refresh',
      reads: [fraction],
      writes: [potential],
      kernel: (cell) => {
        const bulk = this.settings.energy.potential(add(this.order(cell), this.saturation));
        const bend = laplacian(set, (offset) => cell.read(fraction, offset));
        cell.write(potential, math`${bulk} - ${this.sign * this.profile.stiffness} * ${bend}`);
      },
    };
    if (!this.walls) return [findPotential];
    const wetted = { fluid: this.mixture.fluids[1].name, fraction, steepness: 2 / this.settings.width };
    return [
      this.walls.layout,
      ...openMirrors(this.context, this.walls),
      ...wetting(this.context, { ...wetted, after: { fraction: after } }),
      findPotential,
    ];
  }
}
