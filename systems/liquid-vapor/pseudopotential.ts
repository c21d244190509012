import { Force, Pressure, Velocity, Viscosity } from '../../components/index.js';
import type { LatticeFlowData } from '../../components/index.js';
import { dot, gradient, laplacian, math, minus, plus, scale, select, subtract } from '../../src/plugin/index.js';
import type { Context, Field, Offset, Reader, Scalar, System, Vector } from '../../src/plugin/index.js';
import { bounceBack } from '../boundary/bounce-back.js';
import { inSequence } from '../boundary/index.js';
import { patchesOf } from '../boundary/patches.js';
import { slipFace } from '../boundary/walls.js';
import { equilibrium } from '../collision/equilibrium.js';
import type { Operator } from '../collision/relaxation.js';
import { startingVelocity } from '../flow/starting-velocity.js';
import { workField } from '../projection/level.js';
import type { Surroundings } from '../projection/surroundings.js';
import { leaveAtPatches } from '../transport/patch-links.js';
import { wetting } from '../wetting/index.js';
import { pseudopotential } from './flat-interface.js';
import type { FlatInterface } from './flat-interface.js';
import { phasesOf } from './substance.js';
import type { Substance } from './substance.js';

/** A lattice Boltzmann flow whose density varies, and whose neighbouring cells attract each other. */
export class PseudopotentialFlow {
  /** ψ, from 0 in the first fluid to 1 in the second, so that walls can continue it at their contact angles. */
  private readonly attraction: Field<Scalar>;
  /** ρ₀, in lattice units. */
  private readonly reference: number;
  /** ψ / ρ₀ in the first fluid and in the second. */
  private readonly bulks: number[];

  constructor(
    private readonly context: Context,
    private readonly flow: LatticeFlowData,
    private readonly substance: Substance,
    private readonly flat: FlatInterface,
    private readonly around: Surroundings,
  ) {
    this.attraction = workField(context.world, 'pseudopotential', 'scalar');
    this.reference = phasesOf(context).liquid.density.number / flat.liquid;
    this.bulks = substance.mixture.fluids.map(({ density }) => pseudopotential(density.number / this.reference));
  }

  density(cell: Reader): Scalar {
    return math`1 + ${this.flow.set.zerothMoment(cell.read(this.flow.populations))}`;
  }

  start(): System[] {
    const { context, substance } = this;
    const { set, populations } = this.flow;
    const [velocity, force] = [startingVelocity(context), context.world.field(Force)];
    return [
      ...velocity.systems,
      {
        name: 'equilibrium',
        kind: 'cell',
        phase: 'initialize',
        reads: [...velocity.reads, ...substance.mixture.fields],
        writes: [populations],
        kernel: (cell) => {
          const density = substance.startingDensity(cell);
          const excess = subtract(density, 1);
          cell.write(
            populations,
            set.join(equilibrium(set, math`${excess} / ${density}`, velocity.at(cell), density), excess),
          );
        },
      },
      {
        // The velocity counts half of the force.
        name: 'half-force',
        kind: 'cell',
        phase: 'start',
        reads: [populations, force],
        writes: [populations],
        kernel: (cell) =>
          cell.write(
            populations,
            minus(
              cell.read(populations),
              set.map(({ c, w }) => math`${1.5 * w} * ${dot(c, cell.read(force))}`),
            ),
          ),
      },
    ];
  }

  interaction(): System {
    const force = this.context.world.field(Force);
    return {
      name: 'interaction',
      kind: 'cell',
      phase: 'force',
      reads: [this.attraction, ...this.around.fields],
      adds: [force],
      kernel: (cell) => cell.add(force, this.pull(cell)),
    };
  }

  /** The pressure is the one across a flat interface, less that at which the phases coexist. */
  moments(): System {
    const { world } = this.context;
    const { set, populations } = this.flow;
    const { coupling, pressure: saturation } = this.flat;
    const [force, velocity, pressure] = [world.field(Force), world.field(Velocity), world.field(Pressure)];
    return {
      name: 'moments',
      kind: 'cell',
      phase: 'moments',
      reads: [populations, force, this.attraction, ...this.around.fields],
      writes: [velocity, pressure],
      kernel: (cell) => {
        const [density, psi, pull] = [this.density(cell), this.psi(cell), this.pull(cell)];
        const momentum = plus(set.firstMoment(cell.read(populations)), scale(0.5, cell.read(force)));
        const bending = laplacian(set, (offset) => this.psi(cell, offset));
        const cohesion = math`${coupling / 6} * ${psi} * (${psi} + 0.5 * ${bending}) - ${saturation}`;
        cell.write(velocity, scale(math`1 / ${density}`, momentum));
        cell.write(
          pressure,
          math`${density} / 3 + ${this.reference} * ${cohesion} + 0.25 * ${dot(pull, pull)} / ${density}`,
        );
      },
    };
  }

  /**
   * The populations' target has the stress FF / 4ρ besides the equilibrium's. That is the
   * shifted velocity of Shan and Chen at τ = 1, and keeps their densities and tension at any viscosity.
   */
  collision(operator: Operator): System {
    const { around } = this;
    const { world } = this.context;
    const { set, populations } = this.flow;
    const [force, velocity] = [world.field(Force), world.field(Velocity)];
    const [pressure, viscosity] = [world.field(Pressure), world.field(Viscosity)];
    return {
      name: 'collision',
      kind: 'cell',
      phase: 'collide',
      reads: [populations, force, velocity, pressure, viscosity, this.attraction, ...around.fields],
      writes: [populations],
      kernel: (cell) => {
        const [f, u, density] = [cell.read(populations), cell.read(velocity), this.density(cell)];
        const [excess, volume, { even, odd }] = [set.zerothMoment(f), math`1 / ${density}`, set.split(f)];
        const shift = equilibrium(set, 0, this.pull(cell), math`0.25 * ${volume}`).even;
        const relaxed = operator(set, {
          populations: { even: minus(even, scale(2, shift)), odd },
          excess,
          density,
          velocity: u,
          force: cell.read(force),
          relaxationTime: math`3 * ${cell.read(viscosity)} * ${volume} + 0.5`,
        });
        const parts = { even: plus(relaxed.even, shift), odd: relaxed.odd };
        const left = leaveAtPatches(around, cell, set, set.join(parts, excess), (c, passes) => {
          const speed = dot(c, around.patchVelocity(cell, velocity, c));
          const carried = math`${passes} && ${speed} < 0 ? ${this.substance.densityAt(around.entering(cell, c))} : ${density}`;
          const relief = math`${around.is('outlet', cell, c)} ? ${cell.read(pressure)} - ${around.outletPressure(cell, c)} : 0`;
          return math`${carried} * ${speed} + ${relief}`;
        });
        const moving = left.populations.with(0, 0);
        cell.write(populations, moving.with(0, math`${excess} - ${left.lost} - ${set.zerothMoment(moving)}`));
      },
    };
  }

  /** The collision has already given each link its patch's motion. */
  walls(): System[] {
    const { context, flow } = this;
    const patches = patchesOf(context);
    const labels = patches.map(({ label }) => label);
    const slipping = patches.flatMap((patch) => (patch.wall?.slip ? slipFace(context, flow, patch) : []));
    return inSequence([...bounceBack(context, flow, labels), ...slipping]);
  }

  refresh(): System[] {
    const { context, attraction, substance, reference } = this;
    const {
      fields: [fraction],
      fluids,
    } = substance.mixture;
    const [first, second] = this.bulks;
    const find: System = {
      name: 'pseudopotential',
      kind: 'cell',
      phase: 'refresh',
      reads: [this.flow.populations],
      writes: [attraction, fraction],
      kernel: (cell) => {
        const density = this.density(cell);
        cell.write(attraction, math`(${1 - first} - exp(${-1 / reference} * ${density})) * ${1 / (second - first)}`);
        cell.write(fraction, substance.fractionAt(density));
      },
    };
    const steepness = 2 / this.flat.width;
    return [
      find,
      ...wetting(context, { fluid: fluids[1].name, fraction: attraction, steepness, after: { fraction: [find.name] } }),
    ];
  }

  /** An inlet attracts as its own phase does. Without that seed, what enters would change its phase at once. */
  private attractionAt(cell: Reader, offset?: Offset): Scalar {
    const { around, attraction } = this;
    if (!offset?.some(Boolean)) return cell.read(attraction);
    return select(around.is('inlet', cell, offset), around.entering(cell, offset), cell.read(attraction, offset));
  }

  /** Over ρ₀. */
  private psi(cell: Reader, offset?: Offset): Scalar {
    const [first, second] = this.bulks;
    return math`${first} + ${second - first} * ${this.attractionAt(cell, offset)}`;
  }

  /** Chiappini and others (2010), Eq. 2.23. */
  private pull(cell: Reader): Vector {
    const [first, second] = this.bulks;
    const strength = (-this.flat.coupling * this.reference * (second - first)) / 3;
    const slope = gradient(this.flow.set, (offset) => this.attractionAt(cell, offset));
    return scale(math`${strength} * ${this.psi(cell)}`, slope);
  }
}
