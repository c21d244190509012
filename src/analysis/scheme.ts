import type Fraction from 'fraction.js';
import { range, velocitySets } from '../kernel/index.js';
import { invert, parseRational, product, unit } from './rational.js';
import type { Matrix, Row } from './rational.js';
import type { SchemeDescription } from './schema.js';

type Velocities = readonly (readonly number[])[];

/** The rest velocity, then each of these and its opposite. */
const linked = (...links: Velocities): Velocities => [
  links[0].map(() => 0),
  ...links.flatMap((c) => [c, c.map((value) => 0 - value)]),
];
const velocitiesIn = (name: keyof typeof velocitySets): Velocities => velocitySets[name].map(({ c }) => c);

export const namedVelocities = {
  D1Q2: [[1], [-1]],
  D1Q3: linked([1]),
  D2Q5: linked([1, 0], [0, 1]),
  D2Q9: linked([1, 0], [0, 1], [1, 1], [-1, 1]),
  D3Q7: linked([1, 0, 0], [0, 1, 0], [0, 0, 1]),
  D3Q15: velocitiesIn('D3Q15'),
  D3Q19: velocitiesIn('D3Q19'),
  D3Q27: velocitiesIn('D3Q27'),
} satisfies Record<string, Velocities>;

export const velocitiesOf = ({ velocities }: Pick<SchemeDescription, 'velocities'>): Velocities =>
  typeof velocities === 'string' ? namedVelocities[velocities] : velocities;

/** The sum of all populations, then the difference and the sum of each opposite pair (Bellotti 2024, Eq. 65). */
function linkMoments(size: number): number[][] {
  const pair = (first: number, sign: number): number[] =>
    range(size).map((index) => (index === first ? 1 : index === first + 1 ? sign : 0));
  const firsts = range(Math.floor(size / 2)).map((link) => 2 * link + (size % 2));
  return [range(size).fill(1), ...firsts.flatMap((first) => [pair(first, -1), pair(first, 1)])].slice(0, size);
}

/** The entry must have passed the schema. */
export const exact = (entry: number | string): Fraction => parseRational(entry)!;

/** A linear lattice Boltzmann scheme whose first moment is conserved, in exact numbers. */
export class Scheme {
  readonly velocities: Velocities;
  readonly dimensions: number;
  readonly size: number;
  /** M, from populations to moments, and its inverse. */
  readonly moments: Matrix;
  readonly inverse: Matrix;
  readonly relaxation: Row;
  readonly equilibrium: Row;
  /** M⁻¹ K M: the collision, on populations. */
  readonly collision: Matrix;
  /** Q + 1, where Q counts the moments that do not relax straight to equilibrium. */
  readonly steps: number;

  constructor(description: SchemeDescription) {
    this.velocities = velocitiesOf(description);
    this.dimensions = this.velocities[0].length;
    this.size = this.velocities.length;
    this.moments = (description.moments ?? linkMoments(this.size)).map((row) => row.map(exact));
    this.inverse = invert(this.moments);
    this.relaxation = description.relaxation.map(exact);
    this.equilibrium = description.equilibrium.map(exact);
    this.steps = this.relaxation.filter((rate, moment) => !moment || !rate.equals(1)).length;
    const columns = range(this.size).map((moment) => this.collide(unit(this.size, moment)));
    const onMoments = range(this.size).map((row) => columns.map((column) => column[row]));
    this.collision = product(this.inverse, product(onMoments, this.moments));
  }

  /** K m */
  collide(moments: Row, equilibrium = this.equilibrium): Fraction[] {
    return moments.map((value, index) =>
      value.add(this.relaxation[index].mul(equilibrium[index].mul(moments[0]).sub(value))),
    );
  }

  /** The least and the greatest shift along each axis that a product of `count` different velocities' shifts can have. */
  reach(count: number): [number, number][] {
    const furthest = (axis: number, sign: number): number =>
      this.velocities
        .map((c) => Math.max(0, sign * c[axis]))
        .sort((a, b) => b - a)
        .slice(0, count)
        .reduce((sum, value) => sum + value, 0);
    return range(this.dimensions).map((axis) => [0 - furthest(axis, -1), furthest(axis, 1)]);
  }
}
