import type Fraction from 'fraction.js';
import { significant } from '../units/index.js';
import type { Term } from './laurent.js';
import type { Equation } from './modified-equation.js';
import { isZero, toNumber } from './rational.js';

/** A fraction longer than this says less to a reader than its first digits do. */
const longestFraction = 15;

function magnitude(value: Fraction): string {
  const text = value.abs().toFraction();
  return text.length <= longestFraction ? text : `${significant(toNumber(value.abs()), 7)}`;
}

/** Each term with its sign in front. Those that are zero are left out. */
function signed(terms: readonly (readonly [Fraction, string])[]): string[] {
  return terms
    .filter(([weight]) => !isZero(weight))
    .map(
      ([weight, symbol]) =>
        `${weight.s < 0n ? '-' : '+'} ${weight.abs().equals(1) ? '' : `${magnitude(weight)} `}${symbol}`,
    );
}

const sumOf = (terms: readonly (readonly [Fraction, string])[]): string =>
  signed(terms).join(' ').replace(/^\+ /, '').replace(/^- /, '-') || '0';

const moved = (name: string, steps: number): string => (steps ? `${name}${steps > 0 ? '+' : ''}${steps}` : name);
const place = (shift: readonly number[]): string => shift.map((value, axis) => moved('xyz'[axis], -value)).join(',');

/** `lags[k]` acts on the value k steps before the present one. */
export function formatRecurrence(lags: readonly (readonly Term[])[], dimensions: number): string {
  const terms = lags.flatMap((stencil, lag) =>
    stencil.map(({ shift, weight }) => [weight, `u(${moved('t', -lag)},${place(shift)})`] as const),
  );
  return `u(t+1,${[...'xyz'].slice(0, dimensions).join(',')}) = ${sumOf(terms)}`;
}

export const formatStencil = (terms: readonly Term[]): string =>
  sumOf(terms.map(({ shift, weight }) => [weight, `u(${place(shift)})`]));

export function formatEquation({ velocity, diffusion }: Equation): string {
  const advection = signed(velocity.map((value, axis) => [value, `∂${'xyz'[axis]} u`]));
  const spreading = diffusion.flatMap((row, a) =>
    row.map((value, b) => [value.mul(a === b ? 1 : 2), `∂${'xyz'[a]}${'xyz'[b]} u`] as const).slice(a),
  );
  return `${['∂t u', ...advection].join(' ')} = ${sumOf(spreading)}`;
}
