import * as z from 'zod';
import { drivingMoment } from './modified-equation.js';
import { eliminate, isZero, parseRational, total } from './rational.js';
import { exact, namedVelocities, Scheme, velocitiesOf } from './scheme.js';

const [mostVelocities, longestShift] = [64, 8];

const rational = z.union([z.number(), z.string()]).refine((entry) => parseRational(entry), {
  error: 'it is not a number that can be read. Write a decimal or a fraction, such as 1.5 or 2/3.',
  abort: true,
});
const shift = z.array(z.int().min(-longestShift).max(longestShift)).min(1).max(3);
const names = Object.keys(namedVelocities) as (keyof typeof namedVelocities)[];
/** Going through a string first lets an error tell a misspelt name from a faulty list. */
const oneOf = <const Name extends string>(choices: readonly Name[]): z.ZodType<Name, Name> =>
  z.string().pipe(z.enum(choices)) as z.ZodType as z.ZodType<Name, Name>;

const keys = z.strictObject({
  velocities: z
    .union([oneOf(names), z.array(shift).min(1).max(mostVelocities)])
    .describe('In cells for each step, or the name of a set.'),
  moments: z
    .array(z.array(rational))
    .optional()
    .describe('The matrix M: a row for each moment, the conserved one first. A named set has a default.'),
  relaxation: z.array(rational).describe("Each moment's rate. The first has no effect."),
  equilibrium: z.array(rational).describe('Each moment at equilibrium, over the conserved one.'),
  start: z
    .union([
      oneOf(['equilibrium', 'smooth']),
      z.array(z.union([rational, z.array(z.strictObject({ shift, weight: rational }))])),
    ])
    .optional()
    .describe('Each moment at the start: a multiple of the initial value, or a stencil on it.'),
});

export type SchemeDescription = z.output<typeof keys>;

type Fault = [path: PropertyKey[], message: string];

function* sizeFaults(description: SchemeDescription): Generator<Fault> {
  const { moments, relaxation, equilibrium, start } = description;
  const velocities = velocitiesOf(description);
  const [size, dimensions] = [velocities.length, velocities[0].length];
  function* perVelocity(path: PropertyKey[], list: unknown, items = 'entries'): Generator<Fault> {
    if (Array.isArray(list) && list.length !== size)
      yield [path, `it has ${list.length} ${items}, but the scheme has ${size} velocities. Give one for each.`];
  }
  function* perAxis(path: PropertyKey[], list: readonly number[]): Generator<Fault> {
    if (list.length !== dimensions)
      yield [path, `it has ${list.length} entries, but the first velocity has ${dimensions}. Give one for each axis.`];
  }
  for (const [index, c] of velocities.entries()) yield* perAxis(['velocities', index], c);
  if (!moments && typeof description.velocities !== 'string')
    yield [['moments'], `it is missing. Add ${size} rows of ${size} numbers, or name a set of velocities.`];
  yield* perVelocity(['moments'], moments, 'rows');
  for (const [index, row] of moments?.entries() ?? []) yield* perVelocity(['moments', index], row);
  for (const [key, list] of Object.entries({ relaxation, equilibrium, start })) yield* perVelocity([key], list);
  for (const [moment, entry] of Array.isArray(start) ? start.entries() : []) {
    for (const [index, term] of Array.isArray(entry) ? entry.entries() : [])
      yield* perAxis(['start', moment, index, 'shift'], term.shift);
  }
}

/** Each test relies on those before it, so only the first fault is found. */
function valueFault(description: SchemeDescription): Fault | undefined {
  const { moments, equilibrium, start } = description;
  const matrix = moments?.map((row) => row.map(exact)) ?? [];
  const dependent = eliminate(matrix, matrix.length).pivots.indexOf(-1);
  if (dependent >= 0) {
    return [
      ['moments', dependent],
      'the moment matrix is singular: this row is zero or a combination of those above it. Choose another moment.',
    ];
  }
  if (!exact(equilibrium[0]).equals(1))
    return [['equilibrium', 0], 'the first moment is the conserved one, so its equilibrium is itself. Write 1.'];
  if (Array.isArray(start)) {
    const weights = Array.isArray(start[0]) ? start[0].map(({ weight }) => weight) : [start[0]];
    if (isZero(total(weights.map(exact))))
      return [['start', 0], 'the conserved moment would start without the initial value. Make the weights sum to 1.'];
  }
  const driver = drivingMoment(new Scheme(description));
  if (driver === undefined) return undefined;
  return [
    ['relaxation', driver],
    'at a rate of 0 this moment is conserved too, and it drives the first. Give it a rate above 0.',
  ];
}

/** A scheme file. Extend it with `safeExtend`, which keeps its checks. */
export const schemeSchema = keys.superRefine((description, context) => {
  if (context.issues.length) return;
  const faults = [...sizeFaults(description)];
  const fault = faults.length ? undefined : valueFault(description);
  for (const [path, message] of fault ? [fault] : faults) context.addIssue({ code: 'custom', path, message });
});
