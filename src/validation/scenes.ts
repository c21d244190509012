// Scenes, and parts of them, that several cases share.
import { range } from '../node.js';
import type { Scene } from '../node.js';

const axisNames = ['x', 'y', 'z'] as const;

export function restingDrop(model: Scene['model'], axes: number, radius: number, tension: number): Scene {
  const side = 2 * Math.ceil(1.25 * radius + 8);
  return {
    units: 'lattice',
    domain: { size: range(axes).map(() => side), periodic: axisNames.slice(0, axes) },
    model,
    fluids: { oil: { density: 1, viscosity: 1 / 6 }, water: { density: 1, viscosity: 1 / 6 } },
    interfaces: [{ between: ['oil', 'water'], tension }],
    entities: { drop: { shape: { type: 'sphere', center: range(axes).map(() => side / 2), radius }, fill: 'water' } },
    probes: { mass: { type: 'mass' } },
    run: { steps: Math.ceil(side ** 2 / 2) },
  };
}

/** Planes of symmetry on these faces. */
export const mirrors = (...faces: string[]): Scene['entities'] =>
  Object.fromEntries(
    faces.map((face, index) => [`mirror${index}`, { face, wall: { slip: true } }]),
  ) as Scene['entities'];

/** The decaying vortex of Taylor and Green (1937). */
export function vortex(model: Scene['model'], side: number, speed: number, viscosity: number, steps: number): Scene {
  const wave = (2 * Math.PI) / side;
  return {
    units: 'lattice',
    precision: 'f64',
    params: { speed, wave },
    domain: { size: [side, side], periodic: ['x', 'y'] },
    model,
    fluids: { water: { density: 1, viscosity } },
    entities: {
      vortex: { velocity: ['-speed * cos(wave * x) * sin(wave * y)', 'speed * sin(wave * x) * cos(wave * y)'] },
    },
    run: { steps },
  };
}
