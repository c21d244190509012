import { quote, suggest } from '../engine/index.js';
import { applyFunction, functionNames, parseFormula } from '../kernel/formula.js';
import type { Formula } from '../kernel/formula.js';
import { multiply } from '../kernel/index.js';
import type { Scalar, Vector } from '../kernel/index.js';
import { inferDimension, isAngle, variableDimension } from './inference.js';
import type { Measure } from './inference.js';
import { readUnit, unitSymbols } from './symbols.js';

/** Where and when a formula is evaluated, in the scene's units. */
export interface Moment {
  readonly position?: Vector;
  readonly time?: Scalar;
}

/** A parsed number or formula. */
export interface Term extends Measure {
  /** Every variable and parameter that it depends on, directly or not. */
  readonly names: ReadonlySet<string>;
  value(moment: Moment): Scalar;
}

export interface Scope {
  readonly si: boolean;
  readonly axes: number;
  readonly parameterNames: readonly string[];
  parameter(name: string): Term;
}

export const variableNames = ['x', 'y', 'z', 't'];

const numberPattern = /(?<![\p{L}\p{N}_.$])(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?/gu;
const longestFormula = 10_000;

const literal = (value: number, measure: Measure = { origin: 'literal' }): Term => ({
  ...measure,
  names: new Set(),
  value: () => value,
});

/** Replaces each number that has a unit by a placeholder, so that the rest is plain arithmetic. */
function extractUnits(text: string, scope: Scope): { formula: string; literals: Term[] } {
  const literals: Term[] = [];
  const isName = (word: string): boolean => scope.parameterNames.includes(word);
  let [formula, position] = ['', 0];
  for (const match of text.matchAll(numberPattern)) {
    if (match.index < position) continue;
    const end = match.index + match[0].length;
    const found = readUnit(text.slice(end), isName);
    const stray = /^\s*([\p{L}°]\S*)/u.exec(text.slice(end + (found?.length ?? 0)))?.[1];
    if (stray && (isName(stray) || variableNames.includes(stray)))
      throw new SyntaxError(`an operator is missing before ${quote(stray)}. Write "*" to multiply.`);
    if (stray) throw new SyntaxError(`${quote(stray)} is not a unit. ${suggest(stray, commonUnits)}`);
    if (!found) continue;
    const { factor, dimension } = found.unit;
    if (!scope.si && !isAngle(dimension))
      throw new SyntaxError('a scene in lattice units takes bare numbers. Remove the unit, or write "units: si".');
    formula += `${text.slice(position, match.index)} $${literals.length} `;
    literals.push(literal(Number((Number(match[0]) * factor).toPrecision(15)), { dimension, origin: 'unit' }));
    position = end + found.length;
  }
  return { formula: formula + text.slice(position), literals };
}

const commonUnits = 'm cm mm um nm s ms us min h kg g Pa kPa mPa bar N mN J cP L mL uL nL K Hz deg rad'.split(' ');

function resolve(name: string, scope: Scope, literals: readonly Term[]): Term {
  const known = name.startsWith('$') ? literals[Number(name.slice(1))] : undefined;
  if (known) return known;
  if (scope.parameterNames.includes(name)) return scope.parameter(name);
  if (name === 'pi') return literal(Math.PI);
  const variables = [...variableNames.slice(0, scope.axes), 't'];
  if (!variables.includes(name)) {
    const remedy = unitSymbols.has(name)
      ? `As a unit it needs a number: "1 ${name}".`
      : suggest(name, [...scope.parameterNames, ...variables, 'pi']);
    throw new SyntaxError(`${quote(name)} is not one of the scene's params. ${remedy}`);
  }
  return {
    dimension: scope.si ? variableDimension(name) : undefined,
    origin: 'variable',
    names: new Set([name]),
    value: ({ position, time }) => (name === 't' ? time! : position![variableNames.indexOf(name)]),
  };
}

function build(node: Formula, scope: Scope, literals: readonly Term[]): Term {
  if (node.kind === 'number') return literal(node.value);
  if (node.kind === 'name') return resolve(node.name, scope, literals);
  if (/^\p{L}/u.test(node.name) && !functionNames.includes(node.name)) {
    throw new SyntaxError(`${quote(node.name)} is not a function. ${suggest(node.name, functionNames)}`);
  }
  const operands = node.operands.map((operand) => build(operand, scope, literals));
  const inRadians = ['sin', 'cos', 'tan'].includes(node.name) && isAngle(operands[0]?.dimension);
  const value = (moment: Moment): Scalar =>
    applyFunction(
      node.name,
      operands.map((operand) => (inRadians ? multiply(operand.value(moment), Math.PI / 180) : operand.value(moment))),
    );
  applyFunction(
    node.name,
    operands.map(() => 1),
  );
  const power = node.operands[1] && !operands[1].names.size ? operands[1].value({}) : undefined;
  const measure = inferDimension(node.name, inRadians ? [{ origin: 'unit' }] : operands, power, scope.axes);
  return { ...measure, names: new Set(operands.flatMap(({ names }) => [...names])), value };
}

/** Throws a SyntaxError that gives the cause and the remedy. */
export function parseTerm(source: number | string, scope: Scope): Term {
  if (typeof source === 'number') return literal(source);
  if (source.length > longestFormula)
    throw new SyntaxError(`a formula may have ${longestFormula} characters. Split it with params.`);
  const { formula, literals } = extractUnits(source.replaceAll('−', '-'), scope);
  let tree: Formula;
  try {
    tree = parseFormula(formula);
  } catch (error) {
    throw new SyntaxError(
      `${quote(source)} is not a number or a formula (${(error as Error).message}). Write it like "2 mm" or "2 * radius".`,
      { cause: error },
    );
  }
  return build(tree, scope, literals);
}
