import { Fluid, FluidStores } from '../../components/index.js';
import { math, max, select, subtract, sum, z } from '../../src/plugin/index.js';
import type {
  CellKernel,
  Context,
  Field,
  Offset,
  Reader,
  Scalar,
  System,
  Vector,
  VelocitySet,
} from '../../src/plugin/index.js';
import { tensionBetween } from '../flow/entities.js';
import { Mixture } from '../flow/mixture.js';
import { workField } from '../projection/level.js';
import { mapLinks, overLinks, Surroundings } from '../projection/surroundings.js';
import { Phase, topSpeed } from './phase.js';
import type { Dynamics, LinkFlux } from './phase.js';

export const widthOption = (usual: number): z.ZodDefault<z.ZodNumber> =>
  z.number().min(2.5).max(16).default(usual).describe('W of the profile tanh(2x / W), in cells.');

export interface PhaseFieldSettings {
  /** The links along which the order parameter moves. */
  readonly set: VelocitySet;
  readonly width: number;
  dynamics(topSpeed: Scalar): Dynamics;
  /** The names of drops of the second fluid that get an order parameter each. */
  readonly drops?: readonly string[];
}

/** Two fluids, told apart by one order parameter or by one for each drop. */
export class PhaseField {
  readonly around: Surroundings;
  readonly mixture: Mixture;
  readonly phases: readonly Phase[];
  readonly dynamics: Dynamics;
  /** How fast fluid leaves along each link. The flow writes it. */
  readonly linkVelocity: Field<Vector>;
  /** How fast the order parameter does. */
  readonly linkFlux: Field<Vector>;
  /** The refresh of each order parameter's geometry, in order, and then that of the mixture. */
  readonly refresh: readonly System[];
  /** The density where the order parameter is 0, and where it is 1. */
  readonly densities: readonly number[];
  /** It marks the heavier fluid: an error of a thousandth in the bulk of the lighter one could double its density. */
  readonly marksFirst: boolean;
  private readonly fluxes: readonly LinkFlux[];
  private readonly speed: System;
  private readonly tension: Scalar;
  private readonly prepared: readonly Field[];

  constructor(
    readonly context: Context,
    readonly settings: PhaseFieldSettings,
  ) {
    const { world } = context;
    const { set, width, drops } = settings;
    const [first, second] = world.all(Fluid);
    const speed = topSpeed(context);
    this.speed = speed.system;
    this.dynamics = settings.dynamics(speed.value);
    this.marksFirst = !drops && second.density.value < first.density.value;
    const [other, marked] = this.marksFirst ? [second, first] : [first, second];
    this.densities = [other.density.number, marked.density.number];
    this.tension = tensionBetween(context, first.name, second.name)?.lattice ?? 0;
    this.around = new Surroundings(context, set, second.name);
    this.mixture = new Mixture(context, [workField(world, 'fraction', 'scalar')]);
    this.phases = (drops?.map((name) => `.${name}`) ?? ['']).map(
      (suffix) => new Phase(context, this.around, marked.name, width, suffix),
    );
    [this.linkVelocity, this.linkFlux] = ['link velocity', 'link flux'].map((name) =>
      world.field({ name, shape: set.size - 1, lifetime: 'step', outside: 'kept' }),
    );
    const bound = this.phases.map((phase) => this.dynamics.bind(phase));
    this.fluxes = bound.map(({ flux }) => flux);
    const potentials = bound.flatMap(({ refresh }) => refresh);
    this.prepared = potentials.flatMap(({ writes }) => writes!);
    this.refresh = [
      ...this.phases.flatMap((phase) => phase.geometry()),
      ...[...potentials, this.findFraction()].map((kernel): System => ({ ...kernel, phase: 'refresh' })),
    ];
    const holders = this.phases.map(({ order }) => order);
    world.set(world.lattice, FluidStores, [
      { fluid: second.name, fraction: this.mixture.fields[0], holders, sign: this.marksFirst ? -1 : 1 },
    ]);
    context.report('lattice', 'interface width', width);
  }

  /** What the methods below read. */
  get fields(): Field[] {
    const own = this.phases.flatMap(({ order, normal, curvature }) => [order, normal, curvature]);
    return [...own, ...this.prepared, ...this.mixture.fields, ...this.around.fields];
  }

  /** Everything but the start. The order parameters move in the last phase of the step. */
  get systems(): System[] {
    return [
      ...this.around.systems,
      this.speed,
      ...this.phases.map((phase, number) => this.transport(phase, number)),
      ...this.refresh,
    ];
  }

  /** Turns the second fluid's fraction into the order parameter, and back. */
  flip(value: Scalar): Scalar {
    return this.marksFirst ? subtract(1, value) : value;
  }

  /** Each fluid's conserved volume. */
  amounts(cell: Reader): Scalar[] {
    const marked = sum(this.phases.map(({ order }) => cell.read(order)));
    return [this.flip(subtract(1, marked)), this.flip(marked)];
  }

  /**
   * σ κ ∇H along an open link (Brackbill and others 1992), where H rises from 0 to 1 with the order parameter. With
   * `weighted`, the heavier fluid bears more of it (Miyatsu, Yoshino and Suzuki, Eq. 17).
   */
  surfaceForce(cell: Reader, c: Offset, weighted: boolean, factor: Scalar = 1): Scalar {
    const [light, heavy] = this.densities;
    const atwood = weighted ? (heavy - light) / (heavy + light) : 0;
    const forces = this.phases.map(({ order, curvature }) => {
      const [here, there] = [undefined, c].map((offset) => {
        const share = this.settings.drops
          ? this.dynamics.share(cell.read(order, offset))
          : this.flip(cell.read(this.mixture.fields[0], offset));
        return math`${share} * (${1 - atwood} + ${atwood} * ${share})`;
      });
      return math`(${cell.read(curvature)} + ${cell.read(curvature, c)}) * (${there} - ${here})`;
    });
    return math`0.5 * ${factor} * ${this.tension} * ${sum(forces)}`;
  }

  private transport(phase: Phase, number: number): System {
    const { around, linkVelocity, linkFlux, settings } = this;
    return {
      name: `order-parameter${phase.suffix}`,
      kind: 'cell',
      phase: 'project',
      // Each moves only its own order parameter, so their order is free.
      reads: [phase.order, phase.normal, ...this.prepared, ...around.fields, linkVelocity],
      writes: [phase.order, ...(number ? [] : [linkFlux])],
      kernel: (cell) => {
        const fluxes = mapLinks(settings.set, (c, link) => {
          const outflow = cell.read(linkVelocity)[link];
          const crossing = select(math`${outflow} > 0`, cell.read(phase.order), this.flip(around.entering(cell, c)));
          return around.ifOpen(cell, c, this.fluxes[number](cell, c, outflow), math`${outflow} * ${crossing}`);
        });
        if (!number) cell.write(linkFlux, fluxes);
        phase.drain(
          cell,
          overLinks(settings.set, (_, link) => fluxes[link]),
        );
      },
    };
  }

  /** Of several drops the greatest share counts, so that two which touch are still seen as two. */
  private findFraction(): CellKernel {
    const orders = this.phases.map(({ order }) => order);
    const [fraction] = this.mixture.fields;
    return {
      name: 'fraction',
      kind: 'cell',
      reads: orders,
      writes: [fraction],
      kernel: (cell) =>
        cell.write(fraction, this.flip(this.dynamics.share(orders.map((order) => cell.read(order)).reduce(max)))),
    };
  }
}
