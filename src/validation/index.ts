import { InputError, quote, suggest } from '../node.js';
import type { SimulationOptions } from '../node.js';
import type { Case, Outcome } from './case.js';
import { acrossModelCases } from './cases/across-models.js';
import { binaryCases } from './cases/binary.js';
import { densityRatioCases } from './cases/density-ratios.js';
import { frontCases } from './cases/fronts.js';
import { junctionCases } from './cases/junction.js';
import { leeCases } from './cases/lee.js';
import { liquidVaporCases } from './cases/liquid-vapor.js';
import { membraneCases } from './cases/membranes.js';
import { obstacleCases } from './cases/obstacles.js';
import { powerLawCases } from './cases/power-law.js';
import { projectionCases } from './cases/projection.js';
import { schemeCases } from './cases/schemes.js';
import { singlePhaseCases } from './cases/single-phase.js';
import { stabilityCases } from './cases/stability.js';
import { startCases } from './cases/starts.js';
import { texturedWallCases } from './cases/textured-walls.js';
import { threeFluidCases } from './cases/three-fluids.js';
import { transportCases } from './cases/transport.js';
import { twoPhaseCases } from './cases/two-phase.js';
import { viscoelasticCases } from './cases/viscoelastic.js';
import { viscoplasticCases } from './cases/viscoplastic.js';
import { wettingCases } from './cases/wetting.js';

const cases: readonly Case[] = [
  ...singlePhaseCases,
  ...twoPhaseCases,
  ...obstacleCases,
  ...wettingCases,
  ...junctionCases,
  ...membraneCases,
  ...projectionCases,
  ...frontCases,
  ...binaryCases,
  ...leeCases,
  ...acrossModelCases,
  ...transportCases,
  ...texturedWallCases,
  ...liquidVaporCases,
  ...powerLawCases,
  ...viscoplasticCases,
  ...viscoelasticCases,
  ...threeFluidCases,
  ...densityRatioCases,
  ...stabilityCases,
  ...schemeCases,
  ...startCases,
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
