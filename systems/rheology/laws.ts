import type { Law } from '../../components/index.js';
import { evaluate, math } from '../../src/plugin/index.js';
import type { Quantity, Scalar } from '../../src/plugin/index.js';

/** The viscosity in steady shear. All is in the scene's units, as a consistency's scale would depend on the index. */
export function viscosityAt(law: Law, rate: Scalar, value: (quantity: Quantity) => Scalar): Scalar {
  switch (law.type) {
    case 'power-law':
      return math`${value(law.consistency)} * ${rate}^(${value(law.index)} - 1)`;
    case 'herschel-bulkley':
      return math`${value(law.yieldStress)} / ${rate} + ${value(law.consistency)} * ${rate}^(${value(law.index)} - 1)`;
    case 'carreau': {
      const share = math`(1 + (${value(law.time)} * ${rate})^2)^((${value(law.index)} - 1) / 2)`;
      return math`${value(law.infinite)} + (${value(law.zero)} - ${value(law.infinite)}) * ${share}`;
    }
    case 'maxwell':
      return math`${value(law.polymer)} + ${value(law.solvent)}`;
  }
}

/** `viscosityAt`, on the host. */
export const steadyViscosity = (law: Law, rate: number): number =>
  evaluate(viscosityAt(law, rate, ({ value }) => value));

/** The shear rate at a stress, by bisection of its logarithm. Below a yield stress it is next to nothing. */
export function rateAt(law: Law, stress: number): number {
  let [low, high] = [1e-30, 1e30];
  for (let pass = 0; pass < 60; pass++) {
    const middle = Math.sqrt(low * high);
    if (steadyViscosity(law, middle) * middle < stress) low = middle;
    else high = middle;
  }
  return high;
}

export const yieldStressOf = (law?: Law): number => (law?.type === 'herschel-bulkley' ? law.yieldStress.value : 0);

/** Whether the viscosity grows with the shear rate at every rate. Such a fluid forms no plug. */
export const thickens = (law?: Law): boolean =>
  law !== undefined && law.type !== 'maxwell' && law.index.value > 1 && !yieldStressOf(law);
