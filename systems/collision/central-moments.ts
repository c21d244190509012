import { inverse } from 'ml-matrix';
import { add, dot, math, multiply, range, scale, sum } from '../../src/plugin/index.js';
import type { Scalar, Vector, VelocitySet } from '../../src/plugin/index.js';
import { stressMoment, weighParts } from './relaxation.js';
import type { Operator } from './relaxation.js';

/** The power of each velocity component in a moment. */
type Powers = readonly number[];

const degree = (powers: Powers): number => powers.reduce((total, power) => total + power, 0);

/** The raw moments of one parity that the set can tell apart, and the matrix that turns them into paired populations. */
function basis(set: VelocitySet, parity: number): { moments: Powers[][]; toPairs: number[][] } {
  const groups = new Map<string, { values: number[]; members: Powers[] }>();
  const all = range(3 ** set.dimensions).map((code) =>
    range(set.dimensions).map((axis) => Math.floor(code / 3 ** axis) % 3),
  );
  for (const powers of all
    .filter((each) => degree(each) && degree(each) % 2 === parity)
    .sort((a, b) => degree(a) - degree(b))) {
    const values = set.pairs.map(({ c }) => c.reduce((product, value, axis) => product * value ** powers[axis], 1) + 0);
    const group = groups.get(values.join());
    if (!group && values.some(Boolean)) groups.set(values.join(), { values, members: [powers] });
    // On D3Q15 some moments coincide. Their mean keeps the lattice's symmetry.
    else if (group && degree(group.members[0]) === degree(powers)) group.members.push(powers);
  }
  const found = [...groups.values()];
  // The exact entries are multiples of 1/8.
  const toPairs = inverse(found.map(({ values }) => values))
    .to2DArray()
    .map((row) => row.map((value) => Math.round(value * 8) / 8));
  return { moments: found.map(({ members }) => members), toPairs };
}

/**
 * Relaxation in the frame that moves with the fluid (Geier and others 2006; De Rosis 2017). Central moments above the
 * second go straight to equilibrium, so each raw moment is a Maxwellian's, plus what the force and the stress add.
 */
export const centralMoments =
  (bulkRate: number): Operator =>
  (set, state) => {
    const { velocity: u, force, excess, density = 1 } = state;
    const axes = range(set.dimensions);
    const stress = weighParts(stressMoment(set, state), math`1 - 1 / ${state.relaxationTime}`, 1 - bulkRate);
    const atRest = [1, 0, 1 / 3];
    const shifted = (axis: number): Vector => [0, u[axis], math`${u[axis]}^2`];

    /** The product over the axes of (1, u, rest + u²)[power], differentiated along the given axes as for Taylor's series. */
    const derivative = (powers: Powers, along: readonly number[], rest: number): Scalar =>
      axes.reduce<Scalar>((product, axis) => {
        const order = along.filter((each) => each === axis).length;
        const factors = [
          [1, u[axis], add(rest, shifted(axis)[2])],
          [0, 1, multiply(2, u[axis])],
          [0, 0, 1],
        ];
        return multiply(product, factors[order][powers[axis]]);
      }, 1);

    const moment = (powers: Powers): Scalar => {
      // The Maxwellian's moment less its value at rest, without subtracting nearly equal numbers.
      let [rest, moving]: [number, Scalar] = [1, 0];
      for (const axis of axes) {
        const [still, extra] = [atRest[powers[axis]], shifted(axis)[powers[axis]]];
        moving = math`${moving} * (${still} + ${extra}) + ${rest} * ${extra}`;
        rest *= still;
      }
      const forced = dot(
        scale(0.5, force),
        axes.map((axis) => derivative(powers, [axis], 1 / 3)),
      );
      const stressed = axes.flatMap((a) =>
        axes.slice(a).map((b) => math`${stress[a][b]} * ${derivative(powers, [a, b], 0)}`),
      );
      return math`${rest} * ${excess} + ${density} * ${moving} + ${forced} + ${sum(stressed)}`;
    };

    const [even, odd] = [0, 1].map((parity) => {
      const { moments, toPairs } = basis(set, parity);
      const values = moments.map((members) => multiply(sum(members.map(moment)), 1 / members.length));
      return toPairs.map((row) => {
        // One product for all the terms of a size.
        const sizes = [...new Set(row.filter(Boolean).map(Math.abs))];
        const termsOf = (size: number): Scalar[] =>
          row.flatMap((entry, each) => (Math.abs(entry) === size ? multiply(Math.sign(entry), values[each]) : []));
        return sum(sizes.map((size) => multiply(0.5 * size, sum(termsOf(size)))));
      });
    });
    return { even, odd };
  };
