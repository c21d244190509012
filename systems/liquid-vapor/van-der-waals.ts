import { range } from '../../src/plugin/index.js';

/** A liquid and its vapour that coexist. Each value is over that of the critical point. */
export interface Coexistence {
  readonly temperature: number;
  readonly pressure: number;
  readonly liquid: number;
  readonly vapor: number;
}

/** Lekner's (1982) solution of the Maxwell construction, by half the entropy of evaporation. */
function coexistenceAt(entropy: number): Coexistence {
  const [sinh, cosh] = [Math.sinh(entropy), Math.cosh(entropy)];
  const f = (entropy * cosh - sinh) / (sinh * cosh - entropy);
  const g = 1 + 2 * f * cosh + f ** 2;
  return {
    temperature: (27 * f * (f + cosh)) / (4 * g ** 2),
    pressure: (27 * f ** 2 * (1 - f ** 2)) / g ** 2,
    liquid: (3 * f * (Math.exp(entropy) + f)) / g,
    vapor: (3 * f * (Math.exp(-entropy) + f)) / g,
  };
}

/** The Maxwell construction of a van der Waals fluid, where a value that rises away from the critical point is zero. */
export function maxwellConstruction(excess: (state: Coexistence) => number): Coexistence {
  let [low, high] = [1e-3, 30];
  while (high - low > 1e-13) {
    const middle = (low + high) / 2;
    if (excess(coexistenceAt(middle)) < 0) low = middle;
    else high = middle;
  }
  return coexistenceAt(low);
}

/** p = ρθ / (1 − bρ) − aρ², where θ is the gas constant times the temperature, with the gradient energy κ |∇ρ|² / 2. */
export interface VanDerWaals {
  readonly a: number;
  readonly b: number;
  readonly kappa: number;
  /** θ and p where the scene's two densities coexist. */
  readonly theta: number;
  readonly saturation: number;
  /** That temperature over the critical one. */
  readonly reduced: number;
  /** W of the tanh(2x / W) that is as steep as a flat interface. */
  readonly width: number;
}

/** The fluid whose phases have these densities, this tension and this width, in any one system of units. */
export function fitVanDerWaals(liquid: number, vapor: number, tension: number, width: number): VanDerWaals {
  const state = maxwellConstruction((each) => each.liquid / each.vapor - liquid / vapor);
  const critical = liquid / state.liquid;
  const b = 1 / (3 * critical);
  // These two, and the energies below, are over θ.
  const a = 9 / (8 * critical * state.temperature);
  const saturation = (3 * critical * state.pressure) / (8 * state.temperature);
  const helmholtz = (density: number): number => Math.log(density / (1 - b * density)) - a * density;
  const potential = helmholtz(vapor) + saturation / vapor;
  // Across a flat interface, κ ρ′² / 2 is the grand potential's excess over the bulk's.
  const slopes = range(256).map((part) => {
    const density = vapor + ((part + 0.5) / 256) * (liquid - vapor);
    return Math.sqrt(2 * Math.max(0, density * (helmholtz(density) - potential) + saturation));
  });
  const integral = (slopes.reduce((total, slope) => total + slope) / slopes.length) * (liquid - vapor);
  const theta = (tension * (liquid - vapor)) / (integral * Math.max(...slopes) * width);
  const kappa = (tension / integral) ** 2 / theta;
  return { a: a * theta, b, kappa, theta, saturation: saturation * theta, reduced: state.temperature, width };
}

/** Of the adiabatic speed of sound, where the internal energy is θ. */
export function squaredSoundSpeed({ a, b, theta, saturation }: VanDerWaals, density: number): number {
  return theta / (1 - b * density) ** 2 - 2 * a * density + saturation / (density * (1 - b * density));
}
