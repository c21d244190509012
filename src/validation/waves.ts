import { EigenvalueDecomposition } from 'ml-matrix';

// Small waves on the interface between two deep fluids of one kinematic viscosity (Chandrasekhar 1961, §94).
// With q² = k² + n / ν, a disturbance goes as exp(n t).

/** For equal densities: n² = −(σ k³ / 2ρ)(1 − k / q), which is a quartic in q / k. */
export function capillaryFrequency(wavenumber: number, viscosity: number, tensionOverDensity: number): number {
  const viscous = viscosity * wavenumber ** 2;
  const constant = (tensionOverDensity * wavenumber ** 3) / 2 / viscous ** 2;
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition([
    [-1, 1, 1, -constant],
    [1, 0, 0, 0],
    [0, 1, 0, 0],
    [0, 0, 1, 0],
  ]);
  const decaying = realEigenvalues.indexOf(Math.max(...realEigenvalues));
  return 2 * viscous * realEigenvalues[decaying] * Math.abs(imaginaryEigenvalues[decaying]);
}

/** For the heavier fluid on top, from the rate that it would have with no viscosity. */
export function growthRate(k: number, viscosity: number, atwood: number, inviscid: number): number {
  let rate = inviscid;
  for (let pass = 0; pass < 100; pass++) {
    const excess = Math.sqrt(k ** 2 + rate / viscosity) - k;
    const drag = (k * viscosity * excess) / rate;
    rate = inviscid * Math.sqrt(excess / (excess + k * (1 - atwood ** 2 + 4 * atwood ** 2 * drag * (1 - drag))));
  }
  return rate;
}
