import { range, runScene } from '../../node.js';
import type { Precision, Scene, SimulationOptions } from '../../node.js';
import { atMost, finalFields, inTurn, simulate, withinShare } from '../case.js';
import type { Case } from '../case.js';
import { radiusOf } from '../measure.js';
import { restingDrop } from '../scenes.js';
import { mean, total } from '../statistics.js';

/** The tension that the pressure jump across a resting drop implies, over the one that the scene states. */
export async function laplaceRatio(
  model: Scene['model'],
  axes: number,
  radius: number,
  options: SimulationOptions,
): Promise<number> {
  const tension = 0.01;
  const [pressure, fraction] = await finalFields(
    restingDrop(model, axes, radius, tension),
    options,
    'pressure',
    'fraction.water',
  );
  const meanWhere = (test: (share: number) => boolean): number =>
    mean([...pressure].filter((_, cell) => test(fraction[cell])));
  const jump = meanWhere((share) => share > 0.9999) - meanWhere((share) => share < 0.0001);
  return (jump * radiusOf(total(fraction), axes)) / (axes - 1) / tension;
}

/** The largest error of a channel whose middle half is another fluid, over the peak speed. */
export async function layeredError(
  model: Scene['model'],
  height: number,
  [outer, inner]: readonly number[],
  options: SimulationOptions,
): Promise<number> {
  const force = (0.02 * Math.min(outer, inner)) / height ** 2;
  const scene: Scene = {
    units: 'lattice',
    precision: 'f64',
    domain: { size: [2, height], periodic: ['x'] },
    model,
    fluids: { outer: { density: 1, viscosity: outer }, inner: { density: 1, viscosity: inner } },
    interfaces: [{ between: ['outer', 'inner'], tension: 0.001 }],
    entities: { core: { shape: { type: 'formula', inside: `abs(y - ${height / 2}) - ${height / 4}` }, fill: 'inner' } },
    force: [force, 0],
    run: { steps: Math.ceil((1.5 * height ** 2) / Math.min(outer, inner)) },
  };
  const [velocity] = await finalFields(scene, options, 'velocity');
  const exact = (y: number): number => {
    const [inside, outside] = [Math.min, Math.max].map((pick) => pick(Math.abs(y - height / 2), height / 4));
    return (force / 2) * (((height / 2) ** 2 - outside ** 2) / outer + ((height / 4) ** 2 - inside ** 2) / inner);
  };
  return Math.max(...range(height).map((row) => Math.abs(velocity[4 * row] - exact(row + 0.5)))) / exact(height / 2);
}

/** The largest relative change in a fluid's mass, for a drop sheared between moving walls. */
export function massDrift(precision: Precision, steps: number, options: SimulationOptions): Promise<number> {
  const scene: Scene = {
    ...restingDrop('color-gradient', 2, 12, 0.01),
    precision,
    domain: { size: [72, 46], periodic: ['x'] },
    fluids: { oil: { density: 1, viscosity: 0.1 }, water: { density: 1, viscosity: 0.03 } },
    run: { steps },
  };
  scene.entities!.lid = { face: 'y+', wall: { velocity: [0.05, 0] } };
  return simulate(scene, options, async (simulation) => {
    const [before, after] = [await simulation.sample(), await simulation.run()].map(({ probes }) =>
      Object.values(probes.mass as Record<string, number>),
    );
    return Math.max(...before.map((mass, fluid) => Math.abs(after[fluid] / mass - 1)));
  });
}

const taylorDeformation = async (options: SimulationOptions): Promise<number> =>
  ((await runScene('taylor-drop', options)).probes.shape as { deformation: number }).deformation;

export const twoPhaseCases: Case[] = [
  ...[2, 3].map((axes) => ({
    name: `laplace-${axes}d`,
    summary: `The pressure jump across a resting drop in ${axes}D, under color-gradient`,
    source: "Laplace's law",
    run: (options: SimulationOptions) =>
      inTurn(axes === 2 ? [16, 24, 32, 48] : [16, 24], async (radius) =>
        withinShare(
          `radius ${radius}: tension over stated`,
          await laplaceRatio('color-gradient', axes, radius, options),
          1,
          0.02,
        ),
      ),
  })),
  {
    name: 'layered-poiseuille',
    summary: 'Three layers at viscosity ratio 10, in a channel 64 cells high',
    source: 'exact solution',
    run: (options) =>
      inTurn(
        [
          [0.03, 0.3],
          [0.3, 0.03],
        ],
        async (viscosities) =>
          atMost(
            `viscosities ${viscosities.join(' and ')}: error over peak speed`,
            await layeredError('color-gradient', 64, viscosities, options),
            0.02,
          ),
      ),
  },
  {
    name: 'taylor-drop',
    summary: 'A 3D drop in shear at Ca 0.1 and Re 0.2: the scene taylor-drop',
    source: 'Taylor 1934',
    run: async (options) => [withinShare('deformation', await taylorDeformation(options), (0.1 * 35) / 32, 0.08)],
  },
  {
    name: 'mass',
    summary: 'A sheared drop for 10,000 steps, on 72 × 46 cells',
    source: 'conservation of mass',
    run: (options) =>
      inTurn(
        [
          ['f64', 1e-11],
          ['f32', 1e-5],
        ] as const,
        async ([precision, limit]) =>
          atMost(`${precision}: drift of either fluid`, await massDrift(precision, 10_000, options), limit),
      ),
  },
];
