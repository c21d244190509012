import { dot, math, plus, range, scale, sum } from '../../src/plugin/index.js';
import type { Paired, Scalar, Vector, VelocitySet } from '../../src/plugin/index.js';

/** One cell before collision. The velocity includes half of the force. */
export interface CellState {
  readonly populations: Paired;
  /** Their sum: the density less 1. */
  readonly excess: Scalar;
  /** The momentum over the velocity, if that is not 1. */
  readonly density?: Scalar;
  readonly velocity: Vector;
  readonly force: Vector;
  /** 3ν + ½ */
  readonly relaxationTime: Scalar;
}

/** Gives the populations after collision, in the form that `set.join` takes. */
export type Operator = (set: VelocitySet, state: CellState) => Paired;

/** f + S − ω (f − fᵉᵠ + S/2), with one rate for the even parts and one for the odd. S is Guo, Zheng and Shi's (2002). */
function relax(set: VelocitySet, state: CellState, even: Scalar, odd: Scalar): Paired {
  const { populations, excess, density = 1, velocity: u, force } = state;
  const [carried, pushed] = [math`${even} * ${density}`, math`2 - ${even}`];
  const still = math`${excess} - 1.5 * ${density} * ${dot(u, u)}`;
  return {
    even: set.pairs.map(({ c, w }, pair) => {
      const isotropic = math`${w} * ${even} * ${still} - ${1.5 * w} * ${pushed} * ${dot(u, force)}`;
      const along = math`${4.5 * w} * ${carried} * ${dot(c, u)} + ${4.5 * w} * ${pushed} * ${dot(c, force)}`;
      return math`0.5 * (1 - ${even}) * ${populations.even[pair]} + (${isotropic} + ${dot(c, u)} * ${along})`;
    }),
    odd: relaxOdd(set, state, odd),
  };
}

function relaxOdd(set: VelocitySet, { populations, density = 1, velocity, force }: CellState, rate: Scalar): Scalar[] {
  return set.pairs.map(({ c, w }, pair) => {
    const target = plus(
      scale(math`${3 * w} * (${rate} * ${density})`, velocity),
      scale(math`${1.5 * w} * (2 - ${rate})`, force),
    );
    return math`0.5 * (1 - ${rate}) * ${populations.odd[pair]} + ${dot(c, target)}`;
  });
}

const oddRate = (relaxationTime: Scalar, magic: number): Scalar =>
  math`(${relaxationTime} - 0.5) / (${magic} + 0.5 * (${relaxationTime} - 0.5))`;

export const bgk: Operator = (set, state) => {
  const rate = math`1 / ${state.relaxationTime}`;
  return relax(set, state, rate, rate);
};

/** Two relaxation times (Ginzburg and others 2008). Steady flows then depend on `magic`, not on the viscosity. */
export const trt =
  (magic: number): Operator =>
  (set, state) =>
    relax(set, state, math`1 / ${state.relaxationTime}`, oddRate(state.relaxationTime, magic));

/** The second moments of the equilibrium's moving part, ρuu, and of half the force's term, (uF + Fu) / 2. */
function flowMoments({ density = 1, velocity: u, force }: CellState, a: number, b: number): [Scalar, Scalar] {
  const [i, j] = [Math.min(a, b), Math.max(a, b)];
  const forced = i === j ? math`${u[i]} * ${force[i]}` : math`0.5 * (${u[i]} * ${force[j]} + ${u[j]} * ${force[i]})`;
  return [math`${density} * (${u[i]} * ${u[j]})`, forced];
}

/** The second moment of f − fᵉᵠ + S/2: the viscous stress over −(1 − ω/2). */
export function stressMoment(set: VelocitySet, state: CellState): Scalar[][] {
  return set.secondMoment(state.populations.even).map((row, a) =>
    row.map((moment, b) => {
      const [carried, forced] = flowMoments(state, a, b);
      return math`${moment} - ${a === b ? 1 / 3 : 0} * ${state.excess} - ${carried} + ${forced}`;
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

/** The even parts, for `set.join`, of the populations that have this second moment and no other, plus w × `excess`. */
export function fromSecondMoment(set: VelocitySet, tensor: readonly Vector[], excess: Scalar = 0): Scalar[] {
  const axes = range(set.dimensions);
  const isotropic = math`${excess} - 1.5 * ${sum(axes.map((axis) => tensor[axis][axis]))}`;
  return set.pairs.map(({ c, w }) => {
    const diagonal = sum(axes.flatMap((a) => (c[a] ? tensor[a][a] : [])));
    const mixed = sum(axes.flatMap((a) => axes.slice(a + 1).map((b) => math`${c[a] * c[b]} * ${tensor[a][b]}`)));
    return math`${w} * ${isotropic} + ${4.5 * w} * ${diagonal} + ${9 * w} * ${mixed}`;
  });
}

/** Multiple relaxation times on the Hermite moments: shear, bulk, the odd ones as in TRT, and the remaining even ones. */
export const mrt =
  (magic: number, bulkRate: number, ghostRate: number): Operator =>
  (set, state) => {
    const { populations, excess, relaxationTime } = state;
    const further = weighParts(
      stressMoment(set, state),
      math`1 / ${relaxationTime} - ${ghostRate}`,
      bulkRate - ghostRate,
    );
    // The equilibrium, the force's term and the further relaxation differ only in their second moments.
    const gained = further.map((row, a) =>
      row.map((change, b) => {
        const [carried, forced] = flowMoments(state, a, b);
        return math`${ghostRate} * ${carried} + ${2 - ghostRate} * ${forced} - ${change}`;
      }),
    );
    return {
      even: plus(
        scale(0.5 * (1 - ghostRate), populations.even),
        fromSecondMoment(set, gained, math`${ghostRate} * ${excess}`),
      ),
      odd: relaxOdd(set, state, oddRate(relaxationTime, magic)),
    };
  };
