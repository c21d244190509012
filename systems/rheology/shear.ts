import { Fluid, Force, inertiaOf, Velocity } from '../../components/index.js';
import type { LatticeFlowData } from '../../components/index.js';
import { clamp, math, max, min, minus, range, scale, sum } from '../../src/plugin/index.js';
import type { CellKernel, Component, Context, Field, Reader, Scalar, System, Vector } from '../../src/plugin/index.js';
import { stressMoment } from '../collision/relaxation.js';
import { along, workField } from '../projection/level.js';
import { faceLinks, SceneSurroundings, Surroundings } from '../projection/surroundings.js';
import { thickens } from './laws.js';
import { magnitude, twiceStrain } from './tensor.js';

interface Shear {
  readonly rate: Scalar;
  /** That which the flow had. */
  readonly viscosity: Scalar;
  /** A factor near 1 on the rate that laws see, which evens out the viscosity between neighbours. */
  readonly evening?: Scalar;
}

/** Measures how hard a cell is sheared. */
export interface Gauge {
  readonly reads: readonly Field[];
  /** Over the kinematic viscosity, the steps that a viscosity takes to follow this gauge. */
  readonly delay: number;
  measure(cell: Reader): Shear;
}

/** On the lattice's entity, if the populations' departure from equilibrium is the viscous stress. */
export const LocalStress: Component<LatticeFlowData> = { name: 'local stress' };

/** For a flow that relaxes to the plain equilibrium. Laws then need no neighbours. */
export const offerLocalStress = ({ world }: Context, flow: LatticeFlowData): void =>
  world.set(world.lattice, LocalStress, flow);

/** From the populations before they collide (Xie, Zhang, Bertola and Wang 2016, Eq. 14). */
export function localGauge({ world }: Context, flow: LatticeFlowData, viscosity: Field<Scalar>): Gauge {
  const { set, populations } = flow;
  const inertia = inertiaOf(flow);
  const [velocity, force] = [world.field(Velocity), world.field(Force)];
  return {
    reads: [populations, velocity, force, viscosity, ...inertia.fields],
    delay: 0,
    measure(cell) {
      const f = cell.read(populations);
      const lightness = math`1 / ${inertia.density(cell)}`;
      const relaxationTime = math`3 * ${lightness} * ${cell.read(viscosity)} + 0.5`;
      const moment = stressMoment(set, {
        populations: set.split(f),
        excess: set.zerothMoment(f),
        velocity: cell.read(velocity),
        force: scale(lightness, cell.read(force)),
        relaxationTime,
      });
      return { rate: math`3 * ${magnitude(moment)} / ${relaxationTime}`, viscosity: cell.read(viscosity) };
    },
  };
}

/** Central differences of the velocity, in any model. */
export class Differences implements Gauge {
  /** A thick lattice fluid rings like a solid. A viscosity that followed those vibrations would feed them. */
  readonly delay = 0.5;
  readonly around: Surroundings;
  /** Copies that neighbours can read, at the start too. */
  readonly velocity: Field<Vector>;
  readonly viscosity: Field<Scalar>;
  /** Makes those copies. */
  readonly sample: CellKernel;
  /** Those of the surroundings, unless the model has them. */
  readonly systems: readonly System[];

  constructor(
    private readonly context: Context,
    viscosity: Field<Scalar>,
  ) {
    const { world } = context;
    const velocity = world.field(Velocity);
    const existing = world.get(world.lattice, SceneSurroundings);
    this.around = existing ?? new Surroundings(context, faceLinks(context), world.all(Fluid).at(-1)!.name);
    this.systems = existing ? [] : this.around.systems;
    this.velocity = workField(world, 'sampled velocity', 'vector');
    this.viscosity = workField(world, 'sampled viscosity', 'scalar');
    this.sample = {
      name: 'sample-flow',
      kind: 'cell',
      reads: [velocity, viscosity],
      writes: [this.velocity, this.viscosity],
      kernel: (cell) => {
        cell.write(this.velocity, cell.read(velocity));
        cell.write(this.viscosity, cell.read(viscosity));
      },
    };
  }

  get reads(): Field[] {
    return [this.velocity, this.viscosity, ...this.around.fields];
  }

  /** Row a holds the derivatives of the velocity's component a. */
  gradient(cell: Reader): Scalar[][] {
    const axes = range(this.context.grid.dimensions);
    const onFace = (axis: number, sign: number): Vector =>
      this.around.velocityOn(cell, this.velocity, along(axes.length, axis, sign), true);
    const columns = axes.map((axis) => minus(onFace(axis, 1), onFace(axis, -1)));
    return axes.map((a) => columns.map((column) => column[a]));
  }

  /**
   * A central difference averages the shear rate over three cells, of which it is the stress that is smooth. Dividing by
   * the same average of 1 / viscosity gives that stress, so that shear does not leak into a plug.
   */
  measure(cell: Reader): Shear {
    const { dimensions } = this.context.grid;
    const [viscosity, central] = [cell.read(this.viscosity), magnitude(twiceStrain(this.gradient(cell)))];
    const fluids = this.context.world.all(Fluid);
    if (fluids.length === 1 && thickens(fluids[0].law)) return { rate: central, viscosity };
    const excesses = range(dimensions).map((axis): Scalar => {
      const [before, after] = [-1, 1].map((sign) =>
        this.around.beside(cell, this.viscosity, along(dimensions, axis, sign)),
      );
      return math`0.25 * (${viscosity} / ${before} + ${viscosity} / ${after}) - 0.5`;
    });
    const excess = clamp(sum(excesses), excesses.reduce(min), excesses.reduce(max));
    // Near the yield stress, nothing else would remove a checkerboard of stiff and soft cells.
    const evening = math`sqrt(sqrt(sqrt(1 + ${excess})))`;
    return { rate: math`${central} / (1 + ${excess})`, viscosity, evening };
  }
}
