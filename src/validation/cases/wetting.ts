import { runScene } from '../../node.js';
import type { Scene, SimulationOptions } from '../../node.js';
import { atMost, inTurn, simulate, within } from '../case.js';
import type { Case, Check } from '../case.js';

/** A drop that starts at 90° on the floor, or on a cylinder of twice its radius. */
export function wettedDrop(
  angle: number,
  surface: 'flat' | 'cylinder',
  radius: number,
  model: Scene['model'] = 'color-gradient',
): Scene {
  const wall = { contactAngle: { water: angle } };
  const fluid = { density: 1, viscosity: 0.1 };
  const [middle, height] = surface === 'flat' ? [3 * radius, 0] : [2.5 * radius, 2.2 * radius];
  const support =
    surface === 'flat'
      ? ({ face: 'y-' } as const)
      : ({ shape: { type: 'sphere', center: [middle, 0.2 * radius], radius: 2 * radius } } as const);
  return {
    units: 'lattice',
    domain: { size: [2 * middle, Math.ceil(height + 2 * radius)], periodic: ['x'] },
    model,
    fluids: { oil: fluid, water: fluid },
    interfaces: [{ between: ['oil', 'water'], tension: 0.03 }],
    entities: {
      support: { ...support, wall },
      drop: {
        shape: { type: 'sphere', center: [middle + 0.3, height], radius: surface === 'flat' ? radius : 0.8 * radius },
        fill: 'water',
      },
    },
    probes: {
      angle: { type: 'contact-angle', fluid: 'water' },
      mass: { type: 'mass' },
      drop: { type: 'drops', fluid: 'water' },
    },
    run: { steps: 2000 * radius },
  };
}

function restingOnWall(options: SimulationOptions): Promise<Check[]> {
  return simulate(wettedDrop(60, 'flat', 24), options, async (simulation) => {
    type Readings = { mass: { water: number }; drop: { centroid: number[] } };
    const before = (await simulation.run()).probes as unknown as Readings;
    await simulation.advance(20_000);
    const after = (await simulation.sample()).probes as unknown as Readings;
    return [
      atMost('change of mass in 20,000 steps', Math.abs(after.mass.water / before.mass.water - 1), 1e-5),
      atMost('creep in 20,000 steps, in cells', Math.abs(after.drop.centroid[0] - before.drop.centroid[0]), 0.1),
    ];
  });
}

const angles = [30, 60, 90, 120, 150];

export const wettingCases: Case[] = [
  ...(
    [
      ['flat', 3],
      ['cylinder', 5],
    ] as const
  ).map(([surface, tolerance]) => ({
    name: `contact-angle-${surface}`,
    summary: `A drop some 30 cells in radius on a ${surface === 'flat' ? 'flat wall' : 'cylinder'}, under color-gradient`,
    source: "Young's law",
    run: (options: SimulationOptions) =>
      inTurn(angles, async (angle) =>
        within(
          'angle in degrees',
          (await runScene(wettedDrop(angle, surface, 30), options)).probes.angle as number,
          angle,
          tolerance,
        ),
      ),
  })),
  {
    name: 'drop-at-rest-on-wall',
    summary: 'A drop that has settled at 60°',
    source: 'equilibrium',
    run: restingOnWall,
  },
];
