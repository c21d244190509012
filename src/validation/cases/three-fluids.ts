import { range } from '../../node.js';
import type { Scene, SimulationOptions } from '../../node.js';
import { atMost, finalFields, inTurn, simulate, within } from '../case.js';
import type { Case, Check } from '../case.js';

/** Xie, Lei and Wang's fluids, in SI. */
const layerFluids = {
  red: { density: 1000, viscosity: 1000 * 1e-6 },
  green: { density: 100, viscosity: 100 * 5e-6 },
  blue: { density: 350, viscosity: 350 * 9e-6 },
};
const layers = ['red', 'green', 'blue', 'red'] as const;

/** The largest error of the velocity in four sheared layers, over the wall's speed. */
export async function couetteError(
  model: Scene['model'],
  cellsInLayer: number,
  options: SimulationOptions,
): Promise<number> {
  const [thickness, speed] = [3e-3, 0.01];
  const spacing = thickness / cellsInLayer;
  const fills = layers.map((fill, layer) => [
    `layer${layer}`,
    { shape: { type: 'formula', inside: `${layer * thickness} - y` }, fill },
  ]);
  const scene: Scene = {
    precision: 'f64',
    domain: { size: [spacing, 4 * thickness], spacing, periodic: ['x'] },
    model,
    fluids: layerFluids,
    interfaces: range(3).map((layer) => ({ between: [layers[layer], layers[layer + 1]], tension: 0.01 })),
    entities: { lid: { face: 'y+', wall: { velocity: [speed, 0] } }, ...Object.fromEntries(fills) },
    // The paper's lattice speed of 1 m/s at its 30 cells; coarser grids settle in fewer steps.
    run: { time: 45, dt: 1e-4 * (30 / cellsInLayer) ** 3 },
  };
  const [velocity] = await finalFields(scene, options, 'velocity');
  const resistance = (height: number): number =>
    layers.reduce(
      (total, name, layer) =>
        total + Math.max(0, Math.min(1, height / cellsInLayer - layer)) / layerFluids[name].viscosity,
      0,
    );
  const exact = (row: number): number => resistance(row + 0.5) / resistance(4 * cellsInLayer);
  return Math.max(...range(4 * cellsInLayer).map((row) => Math.abs(velocity[2 * row] / speed - exact(row))));
}

/** The angle through a fluid whose interfaces have the first two tensions. */
const neumannAngle = (one: number, other: number, opposite: number): number =>
  (Math.acos((opposite ** 2 - one ** 2 - other ** 2) / (2 * one * other)) * 180) / Math.PI;

function lens([upper, lower, flat]: readonly number[], options: SimulationOptions): Promise<Check[]> {
  const set = { upperTension: upper / 1000, lowerTension: lower / 1000, flatTension: flat / 1000 };
  const exact = {
    lens: neumannAngle(upper, lower, flat),
    oil: neumannAngle(upper, flat, lower),
    water: neumannAngle(lower, flat, upper),
  };
  return simulate('liquid-lens', { ...options, set }, async (simulation) => {
    const angles = (await simulation.run()).probes.angles as Record<string, number>;
    return Object.entries(exact).map(([fluid, angle]) =>
      within(`tensions ${upper}, ${lower} and ${flat}: angle through the ${fluid}`, angles[fluid], angle, 3),
    );
  });
}

function onWall([green, blue, between]: readonly number[], options: SimulationOptions): Promise<Check[]> {
  return simulate('three-fluids-on-a-wall', { ...options, set: { green, blue } }, async (simulation) => {
    const { greenRed, blueRed, greenBlue, junction } = (await simulation.run()).probes;
    const label = `${green}° and ${blue}°`;
    return [
      within(`${label}: green against red`, greenRed as number, green, 5),
      within(`${label}: blue against red`, blueRed as number, blue, 5),
      within(`${label}: green against blue`, greenBlue as number, between, 5),
      ...Object.entries(junction as Record<string, number>).map(([fluid, angle]) =>
        within(`${label}: junction through ${fluid}`, angle, 120, 5),
      ),
    ];
  });
}

const lensTensions = [
  [10, 10, 10],
  [10, 14, 15],
  [14, 14, 10],
];
const wallAngles = [
  [60, 90, 60],
  [90, 150, 30],
];

export const threeFluidCases: Case[] = [
  {
    name: 'four-layer-couette',
    summary: 'Four sheared layers of three fluids, with densities of 1000, 100 and 350, in a channel 120 cells high',
    source: 'exact solution; Xie, Lei and Wang 2018',
    run: async (options) => [
      atMost("error over the wall's speed", await couetteError('color-gradient', 30, options), 0.02),
    ],
  },
  {
    name: 'liquid-lens',
    summary: 'The scene liquid-lens, on 150 × 80 cells, with three sets of tensions in mN/m',
    source: "Neumann's triangle",
    run: async (options) => (await inTurn(lensTensions, (tensions) => lens(tensions, options))).flat(),
  },
  {
    name: 'three-fluids-on-a-wall',
    summary: 'Both cases of the scene three-fluids-on-a-wall, on 100 × 42 cells',
    source: "Young's law; Xie, Lei and Wang 2018",
    run: async (options) => (await inTurn(wallAngles, (angles) => onWall(angles, options))).flat(),
  },
];
