import { math, range, sum } from '../../src/plugin/index.js';
import type { Paired, Scalar, Vector, VelocitySet } from '../../src/plugin/index.js';
import { equilibrium, forcing } from './equilibrium.js';

/** One cell before collision. The velocity includes half of the force. */
export interface CellState {
  readonly populations: Paired;
  /** The density less 1. */
  readonly excess: Scalar;
  readonly velocity: Vector;
  readonly force: Vector;
  /** 3ν + ½ */
  readonly relaxationTime: Scalar;
}

/** Gives the populations after collision, in the form that `set.join` takes. */
export type Operator = (set: VelocitySet, state: CellState) => Paired;

/** f + S − ω (f − fᵉᵠ + S/2), with one rate for the even parts and one for the odd. */
function relax(set: VelocitySet, state: CellState, rates: Record<keyof Paired, Scalar>): Paired {
  const { populations, excess, velocity, force } = state;
  const part = (name: keyof Paired): Vector => {
    const rate = rates[name];
    const target = equilibrium(set, excess, velocity, rate)[name];
    const source = forcing(set, velocity, force, math`1 - 0.5 * ${rate}`)[name];
    return populations[name].map((f, pair) => math`0.5 * (1 - ${rate}) * ${f} + (${target[pair]} + ${source[pair]})`);
  };
  return { even: part('even'), odd: part('odd') };
}

const oddRate = (relaxationTime: Scalar, magic: number): Scalar =>
  math`(${relaxationTime} - 0.5) / (${magic} + 0.5 * (${relaxationTime} - 0.5))`;

export const bgk: Operator = (set, state) => {
  const rate = math`1 / ${state.relaxationTime}`;
  return relax(set, state, { even: rate, odd: rate });
};

/** Two relaxation times (Ginzburg and others 2008). Steady flows then depend on `magic`, not on the viscosity. */
export const trt =
  (magic: number): Operator =>
  (set, state) =>
    relax(set, state, { even: math`1 / ${state.relaxationTime}`, odd: oddRate(state.relaxationTime, magic) });

/** The second moment of f − fᵉᵠ + S/2: the viscous stress over −(1 − ω/2). */
export function stressMoment(set: VelocitySet, { populations, excess, velocity: u, force }: CellState): Scalar[][] {
  return set.secondMoment(populations.even).map((row, a) =>
    row.map((moment, b) => {
      const [i, j] = [Math.min(a, b), Math.max(a, b)];
      return math`${moment} - ${a === b ? 1 / 3 : 0} * ${excess} - ${u[i]} * ${u[j]} + 0.5 * (${u[i]} * ${force[j]} + ${u[j]} * ${force[i]})`;
    }),
  );
}

/** A tensor's part without trace times one factor, plus its trace part times another. */
export function weighParts(tensor: readonly Vector[], shear: Scalar, bulk: Scalar): Scalar[][] {
  const mean = math`${sum(tensor.map((row, axis) => row[axis]))} * ${1 / tensor.length}`;
  return tensor.map((row, a) =>
    row.map((value, b) =>
      a === b ? math`${shear} * (${value} - ${mean}) + ${bulk} * ${mean}` : math`${shear} * ${value}`,
    ),
  );
}

/** The even parts, for `set.join`, of the populations that have this second moment and no other. */
export function fromSecondMoment(set: VelocitySet, tensor: readonly Vector[]): Scalar[] {
  const axes = range(set.dimensions);
  const trace = sum(axes.map((axis) => tensor[axis][axis]));
  return set.pairs.map(({ c, w }) => {
    const along = sum(
      axes.flatMap((a) =>
        axes
          .filter((b) => b >= a && c[a] && c[b])
          .map((b) => math`${c[a] * c[b] * (a === b ? 1 : 2)} * ${tensor[a][b]}`),
      ),
    );
    return math`${4.5 * w} * ${along} - ${1.5 * w} * ${trace}`;
  });
}

/** Multiple relaxation times on the Hermite moments: shear, bulk, the odd ones as in TRT, and the remaining even ones. */
export const mrt =
  (magic: number, bulkRate: number, ghostRate: number): Operator =>
  (set, state) => {
    const { even, odd } = relax(set, state, { even: ghostRate, odd: oddRate(state.relaxationTime, magic) });
    const further = weighParts(
      stressMoment(set, state),
      math`1 / ${state.relaxationTime} - ${ghostRate}`,
      bulkRate - ghostRate,
    );
    return { even: fromSecondMoment(set, further).map((change, pair) => math`${even[pair]} - ${change}`), odd };
  };
