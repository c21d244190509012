import { Force, Pressure, Viscosity } from '../../components/index.js';
import { and, dot, math, minus, negate, not, range, scale, select, sum } from '../../src/plugin/index.js';
import type { Field, Offset, Reader, Scalar, System, Vector } from '../../src/plugin/index.js';
import { faceLinks } from '../projection/surroundings.js';
import type { Surroundings } from '../projection/surroundings.js';
import { kineticEnergyOf, momentOf, particles, thermalForcing, unitEnergyFlux, unitShear } from './hexagons.js';
import type { ThermalState } from './thermal-state.js';

// The discrete Boltzmann equation of Seta and others (Eqs. 8–9) by central differences, written as what crosses each
// of a cell's faces. Their upwind differences would carry mass across an interface at rest.

/** What lies on a face of a cell. */
interface Face {
  readonly c: Offset;
  /** Those of the next cell, or those that would give the patch's halfway there. */
  readonly populations: Vector;
  readonly velocity: Vector;
  /** ρθ, the pressure that the particles exert by themselves. */
  readonly idealPressure: Scalar;
  /** The same beyond the face: in the next cell, or on the patch. */
  readonly idealBeyond: Scalar;
  /** The real force per volume, outwards. */
  readonly push: Scalar;
}

const times = (c: Offset, steps: number): Offset => c.map((part) => steps * part + 0);
/** Lets the particles at rest balance the others. Rounded coefficients would otherwise leak mass in f32. */
const massless = (f: Vector): Vector => f.with(0, negate(sum(f.slice(1))));
/** In steps. Explicit collisions are unstable below ½. */
const leastRelaxationTime = 0.6;

/** One cell of one stage. */
class Stencil {
  private readonly own: Vector;
  private readonly density: Scalar;
  private readonly theta: Scalar;
  private readonly disequilibrium: Vector;

  constructor(
    private readonly state: ThermalState,
    private readonly around: Surroundings,
    private readonly source: Field<Vector>,
    private readonly cell: Reader,
  ) {
    [this.own, this.density, this.theta] = [cell.read(source), state.density(cell), cell.read(state.theta)];
    this.disequilibrium = massless(
      minus(this.own, state.equilibrium(this.density, cell.read(state.velocity), this.theta)),
    );
  }

  /** ∂f/∂t */
  rate(): Vector {
    const { state, cell, density, theta } = this;
    const { context, speed } = state;
    const links = faceLinks(context).directions.slice(1);
    const faces = links.map(({ c }) => this.face(c));
    const smoothing = this.smoothing(links.map(({ c }) => c));
    const force = range(2).map((axis) =>
      sum(faces.map(({ c, idealPressure, push }) => math`${c[axis]} * (${idealPressure} + 0.5 * ${push})`)),
    );
    const sources = thermalForcing(
      scale(1 / speed, cell.read(state.velocity)),
      math`${theta} * ${speed ** -2}`,
      scale(1 / speed, force),
      math`${this.heating(faces)} * ${speed ** -2}`,
    );
    const viscosity = cell.read(context.world.field(Viscosity));
    const collisions = math`min(${density} * ${theta} / ${viscosity}, ${1 / leastRelaxationTime})`;
    const local = massless(minus(sources, scale(collisions, this.disequilibrium)));
    return particles.map((particle, index) => {
      const rises = range(2).map((axis) =>
        sum(faces.map(({ c, populations }) => math`${c[axis]} * ${populations[index]}`)),
      );
      return math`${local[index]} - ${dot(scale(speed / 2, particle.c), rises)} - ${smoothing[index]}`;
    });
  }

  /** The work of the pressure tensor (their Eq. 4) beyond that of ρθ. */
  private heating(faces: readonly Face[]): Scalar {
    const { state, cell } = this;
    const { kappa } = state.fluid;
    const slope = state.densitySlope(cell);
    const expansion = sum(faces.map(({ c, velocity }) => dot(c, velocity)));
    const stretching = sum(faces.map(({ c, velocity }) => math`${dot(c, slope)} * ${dot(velocity, slope)}`));
    const isotropic = math`${state.bulkPressure(cell)} - ${kappa / 2} * ${dot(slope, slope)}`;
    const u = cell.read(state.velocity);
    // Exactly what the particles' flight does, as ρθ is far greater than the pressure in a liquid.
    const ideal = sum(
      faces.map(({ c, velocity, idealBeyond }) => math`${idealBeyond} * ${dot(c, minus(velocity, u))}`),
    );
    return math`${ideal} - ${isotropic} * ${expansion} - ${kappa} * ${stretching}`;
  }

  /** −∇·P along the link that starts `steps` links away, as −ρ∇μ − (∂p/∂θ)∇θ. It vanishes where the phases coexist. */
  private stress(c: Offset, steps: number): Scalar {
    const { state, cell } = this;
    const [a, b] = [steps, steps + 1].map((each) => {
      const offset = times(c, each);
      const [entropic, cohesion, stiffness] = cell.read(state.potentials, offset);
      return {
        entropic,
        cohesion,
        stiffness,
        density: state.density(cell, offset),
        theta: cell.read(state.theta, offset),
      };
    });
    const fall = math`0.5 * (${a.theta} + ${b.theta}) * (${a.entropic} - ${b.entropic}) + (${a.cohesion} - ${b.cohesion})`;
    return math`0.5 * ((${a.density} + ${b.density}) * ${fall} + (${a.stiffness} + ${b.stiffness}) * (${a.theta} - ${b.theta}))`;
  }

  private face(c: Offset): Face {
    const { state, around, cell, density, theta } = this;
    const closed = not(around.is('open', cell, c));
    const patch = this.patch(c);
    const pick = (onPatch: Vector, here: Vector, there: Vector): Vector =>
      onPatch.map((value, index) => select(closed, value, math`0.5 * (${here[index]} + ${there[index]})`));
    const beyond = math`${state.density(cell, c)} * ${cell.read(state.theta, c)}`;
    return {
      c,
      populations: cell.read(this.source, c).map((there, index) => select(closed, patch.populations[index], there)),
      velocity: pick(patch.velocity, cell.read(state.velocity), cell.read(state.velocity, c)),
      idealPressure: pick([patch.idealPressure], [math`${density} * ${theta}`], [beyond])[0],
      idealBeyond: select(closed, patch.idealPressure, beyond),
      push: select(closed, patch.push, math`${this.stress(c, 0)} + ${this.bodyForce(c)}`),
    };
  }

  private bodyForce(c: Offset): Scalar {
    return dot(c, this.cell.read(this.state.context.world.field(Force)));
  }

  /** The patch's equilibrium, with the cell's stress and heat flux as far as the patch lets them through. */
  private patch(c: Offset): Face {
    const { state, around, cell, disequilibrium } = this;
    const { speed, substance, context } = state;
    const axis = c.findIndex(Boolean);
    const [outlet, slips] = [around.is('outlet', cell, c), around.is('slip', cell, c)];
    const excess = math`${cell.read(context.world.field(Pressure))} - ${around.outletPressure(cell, c)}`;
    // With this, sound leaves through an outlet.
    const outflow = math`${around.patchOutflow(cell, state.velocity, c)} + (${outlet} ? ${excess} / (${2 * speed} * ${this.density}) : 0)`;
    const velocity = around.patchVelocity(cell, state.velocity, c, true).with(axis, math`${c[axis]} * ${outflow}`);
    const density = math`${around.is('inlet', cell, c)} && ${outflow} < 0 ? ${substance.densityAt(around.entering(cell, c))} : ${this.density}`;
    const held = math`${cell.read(state.theta, c)} > 0`;
    const theta = select(held, cell.read(state.theta, c), this.theta);

    const shear = momentOf(disequilibrium, ([x, y]) => x * y);
    const work = select(slips, 0, math`${shear} * ${velocity[1 - axis]} * ${1 / speed}`);
    const energyFlux = momentOf(disequilibrium, (particle) => kineticEnergyOf(particle) * particle[axis]);
    const blocked = { shear: select(slips, shear, 0), heat: math`${held} || ${outlet} ? 0 : ${energyFlux} - ${work}` };
    const heat = unitEnergyFlux(axis);
    const populations = state
      .equilibrium(density, velocity, theta)
      .map(
        (f, index) =>
          math`2 * (${f} + ${disequilibrium[index]} - ${unitShear[index]} * ${blocked.shear} - ${heat[index]} * ${blocked.heat}) - ${this.own[index]}`,
      );
    const push = select(outlet, math`2 * ${excess} + ${this.bodyForce(c)}`, 0);
    const idealPressure = math`${density} * ${theta}`;
    return { c, populations, velocity, idealPressure, idealBeyond: idealPressure, push };
  }

  /**
   * Central differences cannot see the shortest waves, so these fluxes damp them: third differences of the populations per
   * mass, and of the pressure (Rhie and Chow 1983). Neither acts on phases that rest, or move as one.
   */
  private smoothing(links: readonly Offset[]): Vector {
    const { state, around, cell } = this;
    // The fluxes weigh the same cells for every particle, so the weights are summed first.
    const weights = new Map<string, { offset: Offset; parts: Scalar[] }>();
    for (const c of links) {
      const offsets = [-1, 0, 1, 2].map((steps) => times(c, steps));
      const clear = [0, 2, 3].map((each) => around.is('open', cell, offsets[each])).reduce(and);
      const densities = offsets.map((offset) => state.density(cell, offset));
      const damping = math`${state.speed / 48} * (${densities[1]} + ${densities[2]})`;
      const mass = math`${0.004 / state.speed} * (2 * ${this.stress(c, 0)} - (${this.stress(c, -1)} + ${this.stress(c, 1)}))`;
      const shares = [negate(damping), math`${mass} + 3 * ${damping}`, math`${mass} - 3 * ${damping}`, damping];
      offsets.forEach((offset, each) => {
        if (!weights.has(offset.join())) weights.set(offset.join(), { offset, parts: [] });
        weights.get(offset.join())!.parts.push(select(clear, shares[each], 0));
      });
    }
    const terms = [...weights.values()].map(({ offset, parts }) => {
      const open = offset.some(Boolean) ? around.is('open', cell, offset) : 1;
      return scale(
        select(open, math`${sum(parts)} / ${state.density(cell, offset)}`, 0),
        cell.read(this.source, offset),
      );
    });
    return particles.map((_, index) => sum(terms.map((term) => term[index])));
  }
}

/** A step by the midpoint rule (their Eqs. 44–45). */
export function thermalStep(state: ThermalState, around: Surroundings): System[] {
  const { context, populations, halfway } = state;
  const shared = [Force, Pressure, Viscosity].map((definition) => context.world.field(definition));
  const stage = (source: Field<Vector>, target: Field<Vector>, share: number): System => ({
    name: `advance.${target.name}`,
    kind: 'cell',
    phase: target === halfway ? 'collide' : 'advect',
    reads: [populations, source, ...shared, ...state.fields, ...around.fields],
    writes: [target],
    kernel(cell) {
      const rate = new Stencil(state, around, source, cell).rate();
      cell.write(
        target,
        cell.read(populations).map((f, index) => math`${f} + ${share} * ${rate[index]}`),
      );
    },
  });
  return [stage(populations, halfway, 0.5), ...state.find(halfway, 'stream'), stage(halfway, populations, 1)];
}
