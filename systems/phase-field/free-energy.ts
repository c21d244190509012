import { laplacian, math } from '../../src/plugin/index.js';
import type { CellKernel, Scalar } from '../../src/plugin/index.js';
import { workField } from '../projection/level.js';
import { faceLinks, upstream } from '../projection/surroundings.js';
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

/** Curvature shifts the bulk values a little, which must not change the density. */
const threshold = 0.05;

/**
 * The free-energy order parameter of Inamuro and others, scaled to lie between 0 and 1. Their populations solve
 * ∂φ/∂t + ∇·φu = ∇·M∇μ, and this is that flux. M vanishes in the bulk, where theirs lets small drops dissolve.
 */
export const freeEnergyDynamics = (speed: Scalar): Dynamics => ({
  bulk: 0.02,
  linear: false,
  // Yoshino, Nakamura and Takeuchi, Eq. 10.
  share: (order) => math`0.5 + 0.5 * sin(pi * clamp((${order} - 0.5) * ${1 / (1 - 2 * threshold)}, -0.5, 0.5))`,
  bind({ context, around, order, depth, suffix }) {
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
    const mobility = math`min(${2 * depth} * ${speed}, ${1.6 / (shortest + (depth * shortest) ** 2)})`;
    const flux: LinkFlux = (cell, c, outflow) => {
      const carried = upstream(around, cell, c, outflow, (offset) => cell.read(order, offset));
      const mean = math`0.5 * (${cell.read(order)} + ${cell.read(order, c)})`;
      const fall = math`${cell.read(potential)} - ${cell.read(potential, c)}`;
      return math`${outflow} * ${carried} + 4 * ${mobility} * min(abs(${mean} * (1 - ${mean})), 0.25) * ${fall}`;
    };
    return { refresh: [findPotential], flux };
  },
});
