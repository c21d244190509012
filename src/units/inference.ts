import { evaluate } from '../kernel/index.js';
import type { Scalar } from '../kernel/index.js';
import { describeDimension, dimension, dimensionOf, sameDimension, times } from './dimension.js';
import type { Dimension } from './dimension.js';

/**
 * What is known of a formula's dimension. A bare number is in the scene's units, so it could be anything:
 * a bare parameter leaves the dimension open, and so does a bare number that multiplies x, y, z or t.
 */
export interface Measure {
  readonly dimension?: Dimension;
  readonly origin: 'literal' | 'unit' | 'variable';
  /** Whether it is an angle, which is known even where the rest of the dimension is not. */
  readonly inDegrees?: boolean;
}

const pure = dimension();

export const isAngle = (powers?: Dimension): boolean =>
  Boolean(powers && sameDimension(powers, dimensionOf('angle', 0)));
export const variableDimension = (name: string): Dimension => dimensionOf(name === 't' ? 'time' : 'length', 0);

function common(operands: readonly Measure[], axes: number): Dimension | undefined {
  const [first, ...others] = operands.flatMap((operand) => (operand.dimension ? [operand.dimension] : []));
  const clash = others.find((other) => !sameDimension(first, other));
  if (clash)
    throw new SyntaxError(
      `it combines ${describeDimension(first, axes)} with ${describeDimension(clash, axes)}. Check its units.`,
    );
  return first;
}

function dimensionOfCall(
  name: string,
  operands: readonly Measure[],
  power: Scalar | undefined,
  axes: number,
): Dimension | undefined {
  const [a, b] = operands;
  switch (name) {
    case '*':
    case '/': {
      const varying = operands.some(({ origin }) => origin === 'variable');
      const [left, right] = operands.map((operand) =>
        operand.origin === 'literal' && !varying ? pure : operand.dimension,
      );
      return left && right && times(left, right, name === '*' ? 1 : -1);
    }
    case 'sqrt':
      return a.dimension && times(pure, a.dimension, 0.5);
    case '**':
    case 'pow':
      if (b.dimension && !sameDimension(b.dimension, pure))
        throw new SyntaxError(
          `a power is a pure number, not ${describeDimension(b.dimension, axes)}. Check its units.`,
        );
      return a.dimension && power !== undefined ? times(pure, a.dimension, evaluate(power)) : undefined;
    case 'select':
      return common(operands.slice(1), axes);
    case '+':
    case '-':
    case '%':
    case 'min':
    case 'max':
    case 'clamp':
    case 'abs':
    case 'floor':
      return common(operands, axes);
    case '<':
    case '<=':
    case '>':
    case '>=':
    case '==':
    case '!=':
    case 'atan2':
      common([a, b], axes);
      return undefined;
    case '&&':
    case '||':
    case '!':
    case 'sign':
      return undefined;
  }
  if (a.dimension && !sameDimension(a.dimension, pure)) {
    throw new SyntaxError(
      `${name} takes a pure number, not ${describeDimension(a.dimension, axes)}. Divide by a value with that unit.`,
    );
  }
  return undefined;
}

const keepsDimension = /^([-+*/%]|\*\*|sqrt|pow|select|min|max|clamp|abs|floor)$/;

/** `power` is the second operand's value, if it is constant. */
export function inferDimension(
  name: string,
  operands: readonly Measure[],
  power: Scalar | undefined,
  axes: number,
): Measure {
  const origins = operands.map(({ origin }) => origin);
  if (origins.every((origin) => origin === 'literal')) return { origin: 'literal' };
  const result = dimensionOfCall(name, operands, power, axes);
  // A sine or a comparison scales what it multiplies, as a bare number does.
  if (!keepsDimension.test(name)) return { origin: 'literal' };
  const inDegrees = operands.some((operand) => operand.inDegrees) && !(name === '/' && operands[1].inDegrees);
  return { dimension: result, origin: origins.includes('variable') ? 'variable' : 'unit', inDegrees };
}
