import { InitialTemperature, Pressure, Velocity } from '../../components/index.js';
import { dot, gradient, laplacian, math, scale, velocitySets } from '../../src/plugin/index.js';
import type { Context, Field, Offset, Phase, Reader, Scalar, System, Vector } from '../../src/plugin/index.js';
import { forEachCrossing } from '../boundary/crossings.js';
import { patchesOf } from '../boundary/patches.js';
import { Table } from '../boundary/table.js';
import { startingVelocity } from '../flow/starting-velocity.js';
import { workField } from '../projection/level.js';
import { faceLinks } from '../projection/surroundings.js';
import { wetting } from '../wetting/index.js';
import { particles, thermalEquilibrium, thermalMoments } from './hexagons.js';
import { paintValues } from './substance.js';
import type { Substance } from './substance.js';
import { restingEnergy } from './thermal-constants.js';
import type { VanDerWaals } from './van-der-waals.js';

/** The fields of a thermal van der Waals fluid, and the systems that find them from its populations. */
export class ThermalState {
  readonly populations: Field<Vector>;
  /** The populations half a step later. */
  readonly halfway: Field<Vector>;
  readonly velocity: Field<Vector>;
  /** θ. The cells of a patch hold its own, or 0 if it has none. */
  readonly theta: Field<Scalar>;
  /** The chemical potential is θ × the first + the second. The third is ∂p/∂θ. */
  readonly potentials: Field<Vector>;
  /** Of the slower particles, in cells a step. */
  readonly speed: number;
  /** The density, from 0 in the first fluid to 1 in the second, so that walls can continue it at their contact angles. */
  private readonly order: Field<Scalar>;
  private readonly wetted: System[];

  constructor(
    readonly context: Context,
    readonly substance: Substance,
    readonly fluid: VanDerWaals & { readonly temperature: number },
  ) {
    const { world } = context;
    this.populations = world.field({ name: 'populations', shape: particles.length, outside: 'kept' });
    this.halfway = world.field({ name: 'halfway', shape: particles.length, lifetime: 'derived', outside: 'kept' });
    this.potentials = world.field({ name: 'potentials', shape: 3, lifetime: 'derived', outside: 'kept' });
    this.velocity = workField(world, 'fluid velocity', 'vector');
    this.theta = workField(world, 'thermal energy', 'scalar');
    this.order = workField(world, 'order', 'scalar');
    this.speed = Math.sqrt(fluid.theta / restingEnergy);
    this.wetted = wetting(context, {
      fluid: substance.mixture.fluids[1].name,
      fraction: this.order,
      steepness: 2 / fluid.width,
      after: { fraction: [] },
    });
  }

  get fields(): Field[] {
    return [this.order, this.velocity, this.theta, this.potentials];
  }

  density(cell: Reader, offset?: Offset): Scalar {
    return this.substance.densityAt(cell.read(this.order, offset));
  }

  temperature(cell: Reader): Scalar {
    return math`${this.fluid.temperature / this.fluid.theta} * ${cell.read(this.theta)}`;
  }

  densitySlope(cell: Reader): Vector {
    return gradient(velocitySets.D2Q9, (offset) => this.density(cell, offset));
  }

  /** p − κρ∇²ρ */
  bulkPressure(cell: Reader): Scalar {
    const [density, [, cohesion, stiffness]] = [this.density(cell), cell.read(this.potentials)];
    return math`${cell.read(this.theta)} * ${stiffness} + ${density} * (${cohesion} + ${this.fluid.a} * ${density})`;
  }

  equilibrium(density: Scalar, velocity: Vector, theta: Scalar): Vector {
    return thermalEquilibrium(density, scale(1 / this.speed, velocity), math`${theta} * ${this.speed ** -2}`);
  }

  start(): System[] {
    const { context, substance, fluid, theta, populations } = this;
    const velocity = startingVelocity(context);
    const toTheta = (temperature: number): number => (fluid.theta * temperature) / fluid.temperature;
    return [
      ...velocity.systems,
      {
        kind: 'cell',
        phase: 'initialize',
        name: 'saturation',
        writes: [theta],
        kernel: (cell) => cell.write(theta, fluid.theta),
      },
      paintValues(context, InitialTemperature, theta, toTheta, 'saturation'),
      {
        kind: 'cell',
        phase: 'initialize',
        name: 'equilibrium',
        reads: [theta, ...velocity.reads, ...substance.mixture.fields],
        writes: [populations],
        kernel: (cell) =>
          cell.write(
            populations,
            this.equilibrium(substance.startingDensity(cell), velocity.at(cell), cell.read(theta)),
          ),
      },
    ];
  }

  /** The pressure is the one across a flat interface (Seta and others, Eq. 49), less that at which the phases coexist. */
  moments(): System {
    const { world } = this.context;
    const { kappa, saturation } = this.fluid;
    const [velocity, pressure] = [world.field(Velocity), world.field(Pressure)];
    return {
      name: 'moments',
      kind: 'cell',
      phase: 'moments',
      reads: this.fields,
      writes: [velocity, pressure],
      kernel: (cell) => {
        const slope = this.densitySlope(cell);
        cell.write(velocity, cell.read(this.velocity));
        cell.write(pressure, math`${this.bulkPressure(cell)} + ${kappa / 2} * ${dot(slope, slope)} - ${saturation}`);
      },
    };
  }

  /** Brings the fields up to date with one of the two sets of populations. */
  find(source: Field<Vector>, phase: Phase): System[] {
    const { substance, order, velocity, theta, potentials, speed } = this;
    const { a, b, kappa } = this.fluid;
    const whole = source === this.populations;
    const fractions = whole ? substance.mixture.fields : [];
    const [layout, continued] = this.wetted;
    const moments: System = {
      name: `moments.${source.name}`,
      kind: 'cell',
      phase,
      reads: [source],
      writes: [order, velocity, theta, ...fractions],
      kernel(cell) {
        const { density, u, e } = thermalMoments(cell.read(source));
        cell.write(order, substance.orderAt(density));
        cell.write(velocity, scale(speed, u));
        cell.write(theta, math`${speed ** 2} * ${e}`);
        for (const fraction of fractions) cell.write(fraction, substance.fractionAt(density));
      },
    };
    const chemistry: System = {
      name: `potentials.${source.name}`,
      kind: 'cell',
      phase,
      reads: [order],
      writes: [potentials],
      kernel: (cell) => {
        const density = this.density(cell);
        const room = math`1 / (1 - ${b} * ${density})`;
        const bending = laplacian(velocitySets.D2Q9, (offset) => this.density(cell, offset));
        cell.write(potentials, [
          math`log(${density} * ${room}) + ${room}`,
          math`${-2 * a} * ${density} - ${kappa} * ${bending}`,
          math`${density} * ${room}`,
        ]);
      },
    };
    const walls = { ...continued, name: `wetting.${source.name}`, phase, after: [moments.name] };
    return [...(whole ? [layout, ...this.heatPatches(moments.name)] : []), moments, walls, chemistry];
  }

  private heatPatches(first: string): System[] {
    const { context, theta, fluid } = this;
    const { grid } = context;
    const heated = patchesOf(context).filter(({ wall, inlet }) => inlet ?? wall?.temperature);
    return heated.flatMap((patch, number): System[] => {
      const name = `temperature.${patch.name}`;
      const table = new Table(context, name, { cell: 'integer', point: { reals: 2 } }, (addRow) => {
        const seen = new Set<number>();
        forEachCrossing(context, faceLinks(context), patch, ({ coordinates, direction: { c }, point }) => {
          const place = grid.wrap(coordinates.map((value, axis) => value + c[axis]));
          const cell = grid.index(place);
          if (!seen.has(cell)) addRow({ cell, point: patch.side ? point : place.map((value) => value + 0.5) });
          seen.add(cell);
        });
      });
      const given = (patch.wall ?? patch.inlet)!.temperature;
      const heat: System = {
        name,
        kind: 'list',
        phase: 'refresh',
        after: [number ? `temperature.${heated[number - 1].name}` : first],
        over: table.list,
        reads: table.fields,
        writes: [theta],
        kernel(row) {
          const { cell, point } = table.read(row);
          row.scatter(theta, cell, math`${fluid.theta / fluid.temperature} * ${given?.at(point) ?? fluid.temperature}`);
        },
      };
      return [table.layout, heat];
    });
  }
}
