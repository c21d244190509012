import { toExpression } from './expression.js';
import type { Expression, Scalar } from './expression.js';
import { applyFunction, parseFormula } from './formula.js';
import type { Formula } from './formula.js';

const parsed = new WeakMap<TemplateStringsArray, Formula>();

/** A formula as the paper writes it: math`${w} * (1 + 3 * ${cu} + 4.5 * ${cu}^2)`. */
export function math(strings: TemplateStringsArray, ...values: Scalar[]): Expression {
  let formula = parsed.get(strings);
  if (!formula) {
    formula = parseFormula(strings.reduce((text, part, index) => `${text} $${index - 1} ${part}`));
    parsed.set(strings, formula);
  }
  const trace = (node: Formula): Scalar => {
    if (node.kind === 'number') return node.value;
    if (node.kind === 'call') return applyFunction(node.name, node.operands.map(trace));
    if (node.name === 'pi') return Math.PI;
    if (node.name.startsWith('$')) return values[Number(node.name.slice(1))];
    throw new SyntaxError(`"${node.name}" means nothing inside math\`…\`. Write \${${node.name}}.`);
  };
  return toExpression(trace(formula));
}
