import { quote, suggest } from '../engine/index.js';
import { applyFunction, functionNames, parseFormula } from '../kernel/formula.js';
import type { Formula } from '../kernel/formula.js';
import { multiply } from '../kernel/index.js';
import type { Scalar, Vector } from '../kernel/index.js';
import { inferDimension, isAngle, variableDimension } from './inference.js';
import type { Measure } from './inference.js';
import { significant } from './significant.js';
import { plainSpelling, remedyFor } from './spelling.js';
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
  /** How deeply its operations nest, those of its params included. */
  readonly depth: number;
  value(moment: Moment): Scalar;
}

export interface Scope {
  readonly si: boolean;
  readonly axes: number;
  readonly parameterNames: readonly string[];
  parameter(name: string): Term;
}

export const variableNames = ['x', 'y', 'z', 't'];

/** A power of ten belongs to the number: "10^-3 mm" is not 10 to the power of a length. */
const numberPattern =
  /(?<![\p{L}\p{M}\p{N}_.$])(?:10\^(?:\(([-+]?\d+)\)|([-+]?\d+)(?![\d.]))|(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?)/gu;
const longestFormula = 10_000;
const deepestFormula = 500;
const tooDeep = `it chains more than ${deepestFormula} operations, with those of its params. Split or shorten it.`;

const literal = (value: number, measure: Measure = { origin: 'literal' }): Term => ({
  ...measure,
  names: new Set(),
  depth: 0,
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
    const rest = text.slice(end + (found?.length ?? 0));
    const stray = /^ *([\p{L}°][\p{L}\p{M}\p{N}_]*)/u.exec(rest)?.[1];
    if (/°[CF]|^ *(deg|°) ?[CF]\b/.test(text.slice(end, end + 8)))
      throw new SyntaxError('temperatures are in kelvin. Write it like "293.15 K".');
    if (found && /^ *\^/.test(rest))
      throw new SyntaxError(
        'the power of a unit must be a plain number. Write it like "s^0.7", or leave the unit out.',
      );
    if (stray && (isName(stray) || [...variableNames, 'pi', ...knownFunctions].includes(stray)))
      throw new SyntaxError(`an operator is missing before ${quote(stray)}. Write "*" to multiply.`);
    if (stray) throw new SyntaxError(`${quote(stray)} is not a unit. ${suggest(stray, commonUnits)}`);
    if (!found) continue;
    const { factor, dimension } = found.unit;
    if (!scope.si && !isAngle(dimension))
      throw new SyntaxError('a scene in lattice units takes bare numbers. Remove the unit, or write "units: si".');
    formula += `${text.slice(position, match.index)} $${literals.length} `;
    const number = Number(match[0].startsWith('10^') ? `1e${match[1] ?? match[2]}` : match[0]);
    const measure = { dimension, origin: 'unit', inDegrees: isAngle(dimension) } as const;
    literals.push(literal(significant(number * factor, 15), measure));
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
    depth: 0,
    value: ({ position, time }) => (name === 't' ? time! : position![variableNames.indexOf(name)]),
  };
}

const call = (name: string, ...operands: (Formula | number)[]): Formula => ({
  kind: 'call',
  name,
  operands: operands.map((value) => (typeof value === 'number' ? { kind: 'number', value } : value)),
});

/** Functions of one value that scenes have and kernels do not. */
const shorthands = new Map<string, (a: Formula) => Formula>([
  ['ln', (a) => call('log', a)],
  ['log10', (a) => call('/', call('log', a), Math.LN10)],
  ['round', (a) => call('floor', call('+', a, 0.5))],
  ['ceil', (a) => call('-', 0, call('floor', call('-', 0, a)))],
]);
const knownFunctions = [...functionNames, ...shorthands.keys()];

function build(node: Formula, scope: Scope, literals: readonly Term[], level = 0): Term {
  if (node.kind === 'number') return literal(node.value);
  if (node.kind === 'name') return resolve(node.name, scope, literals);
  if (/^[\p{L}_]/u.test(node.name) && !knownFunctions.includes(node.name)) {
    throw new SyntaxError(`${quote(node.name)} is not a function. ${suggest(node.name, knownFunctions)}`);
  }
  if (level > deepestFormula) throw new SyntaxError(tooDeep);
  const shorthand = shorthands.get(node.name);
  if (shorthand && node.operands.length !== 1) throw new SyntaxError(`${node.name} takes one argument.`);
  if (shorthand) return build(shorthand(node.operands[0]), scope, literals, level);
  const operands = node.operands.map((operand) => build(operand, scope, literals, level + 1));
  const depth = Math.max(0, ...operands.map((operand) => operand.depth)) + Math.max(1, operands.length - 1);
  if (depth > deepestFormula) throw new SyntaxError(tooDeep);
  const inRadians = ['sin', 'cos', 'tan'].includes(node.name) && operands[0]?.inDegrees;
  const value = (moment: Moment): Scalar =>
    applyFunction(
      node.name,
      operands.map((operand) => (inRadians ? multiply(operand.value(moment), Math.PI / 180) : operand.value(moment))),
    );
  applyFunction(
    node.name,
    operands.map(() => 1),
  );
  const power = ['**', 'pow'].includes(node.name) && !operands[1].names.size ? operands[1].value({}) : undefined;
  const measure = inferDimension(node.name, inRadians ? [{ origin: 'unit' }] : operands, power, scope.axes);
  return { ...measure, depth, names: new Set(operands.flatMap(({ names }) => [...names])), value };
}

/** Throws a SyntaxError that gives the cause and the remedy. */
export function parseTerm(source: number | string, scope: Scope): Term {
  if (typeof source === 'number') return literal(source);
  if (source.length > longestFormula)
    throw new SyntaxError(`a formula may have ${longestFormula} characters. Split it with params.`);
  const { formula, literals } = extractUnits(plainSpelling(source), scope);
  let tree: Formula;
  try {
    tree = parseFormula(formula);
  } catch (error) {
    throw new SyntaxError(
      `${quote(source)} is not a number or a formula (${(error as Error).message}). ${remedyFor(source)}`,
      { cause: error },
    );
  }
  return build(tree, scope, literals);
}
