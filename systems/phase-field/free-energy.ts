import { laplacian, math, rarely } from '../../src/plugin/index.js';
import type { CellKernel, Scalar } from '../../src/plugin/index.js';
import { workField } from '../projection/level.js';
import { faceLinks } from '../projection/surroundings.js';
import { allenCahnDynamics } from './allen-cahn.js';
import type { Dynamics, LinkFlux } from './phase.js';

// The van der Waals fluid of Inamuro, Tomita and Ogino (Eq. 9), and the values of φ that coexist in it.
const [a, b, temperature] = [9 / 49, 2 / 21, 0.55];
const [least, greatest] = [2.211, 4.895];

/** The mean of ∂μ/∂φ in the two bulks. */
const stiffness = [least, greatest].reduce(
  (mean, phi) => mean + 0.5 * (temperature / (phi * (1 - b * phi) ** 2) - 2 * a),
  0,
);

/** The chemical potential, dμ = dp₀ / φ, scaled to a slope near 1 in the bulk. */
function bulkPotential(order: Scalar): Scalar {
  const phi = math`${least} + ${greatest - least} * clamp(${order}, -0.5, 1.5)`;
  const room = math`1 / (1 - ${b} * ${phi})`;
  return math`(${temperature} * (log(${phi} * ${room}) + ${room}) - ${2 * a} * ${phi}) * ${1 / (stiffness * (greatest - least))}`;
}

/** Values this near to the bulk's count as pure fluid. */
const threshold = 0.05;

/**
 * The free-energy order parameter of Inamuro and others, scaled to lie between 0 and 1. Their populations solve
 * ∂φ/∂t + ∇·φu = ∇·M∇μ, and this is that flux. Alone, it lets a small drop dissolve and the flow sweep its edge away.
 * So M vanishes in the bulk, and the Allen–Cahn flux gathers the tails: the profile correction of Li, Choi and Kim (2016).
 */
export const freeEnergyDynamics = (speed: Scalar): Dynamics => ({
  linear: false,
  // Yoshino, Nakamura and Takeuchi, Eq. 10.
  share(order) {
    const across = math`(${order} - 0.5) * ${1 / (1 - 2 * threshold)}`;
    return math`${rarely(math`abs(${across}) < 0.5`)} ? 0.5 + 0.5 * sin(pi * ${across}) : ${across} > 0`;
  },
  bind(phase) {
    const { context, order, depth, suffix } = phase;
    const links = faceLinks(context);
    const potential = workField(context.world, `chemical potential${suffix}`, 'scalar');
    const findPotential: CellKernel = {
      name: `chemical-potential${suffix}`,
      kind: 'cell',
      reads: [order],
      writes: [potential],
      kernel(cell) {
        const bending = laplacian(links, (offset) => cell.read(order, offset));
        cell.write(potential, math`${bulkPotential(cell.read(order))} - ${depth ** 2} * ${bending}`);
      },
    };
    const shortest = 4 * links.dimensions;
    const mobility = math`min(${2 * depth} * ${speed}, ${0.8 / (shortest + (depth * shortest) ** 2)})`;
    const corrected = allenCahnDynamics(speed, 0).bind(phase).flux;
    const flux: LinkFlux = (cell, c, outflow) => {
      const both = math`${cell.read(order)} + ${cell.read(order, c)}`;
      const fall = math`${cell.read(potential)} - ${cell.read(potential, c)}`;
      return math`${corrected(cell, c, outflow)} + ${mobility} * min(abs(${both} * (2 - ${both})), 1) * ${fall}`;
    };
    return { refresh: [findPotential], flux };
  },
});
