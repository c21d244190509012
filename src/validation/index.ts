import { InputError, quote, suggest } from '../node.js';
import type { SimulationOptions } from '../node.js';
import type { Case, Outcome } from './case.js';
import { colorCases } from './cases/colors.js';
import { diffuseCases } from './cases/diffuse.js';
import { rheologyCases } from './cases/rheology.js';
import { transportCases } from './cases/transport.js';
import { deviceCases } from './cases/devices.js';
import { frontCases } from './cases/fronts.js';
import { membraneCases } from './cases/membranes.js';
import { projectionCases } from './cases/projection.js';
import { schemeCases } from './cases/schemes.js';
import { singlePhaseCases } from './cases/single-phase.js';
import { twoPhaseCases } from './cases/two-phase.js';

const cases: readonly Case[] = [
  ...singlePhaseCases,
  ...twoPhaseCases,
  ...deviceCases,
  ...membraneCases,
  ...projectionCases,
  ...frontCases,
  ...diffuseCases,
  ...transportCases,
  ...rheologyCases,
  ...colorCases,
  ...schemeCases,
];

/** The cases with these names, or failing that, whose names begin so. All, if there are no names. */
export function selectCases(names: readonly string[]): readonly Case[] {
  if (!names.length) return cases;
  return names.flatMap((name) => {
    const exact = cases.filter((each) => each.name === name);
    const found = exact.length ? exact : cases.filter((each) => each.name.startsWith(name));
    if (!found.length)
      throw new InputError(
        `There is no case ${quote(name)}. ${suggest(
          name,
          cases.map((each) => each.name),
        )}`,
      );
    return found;
  });
}

/** A case that fails to run is a miss, and does not stop the others. */
export async function runCase({ name, source, run }: Case, options: SimulationOptions): Promise<Outcome[]> {
  const checks = await run(options).catch((error: Error) => {
    if (error instanceof InputError) throw error;
    return [{ quantity: `failed: ${error.message}`, measured: NaN, reference: NaN, tolerance: '', passed: false }];
  });
  return checks.map((check) => ({ case: name, ...check, source }));
}
