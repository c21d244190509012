import { runScene } from '../../node.js';
import type { Scene, SimulationOptions } from '../../node.js';
import { atMost, inTurn, simulate, within, withinShare } from '../case.js';
import type { Case, Check } from '../case.js';

type Load = { force: number[] };
type Settings = SimulationOptions['set'];

/** Drag and lift coefficients of the scene `cylinder`, over time. */
function cylinderHistory(
  peak: number,
  set: Settings,
  options: SimulationOptions,
): Promise<{ time: number; drag: number; lift: number }[]> {
  return simulate('cylinder', { ...options, set: { peak, ...set } }, async (simulation) => {
    const history: { time: number; drag: number; lift: number }[] = [];
    const reference = 0.5 * ((2 * peak) / 3) ** 2 * 0.1;
    simulation.probes$.subscribe(({ time, probes }) => {
      const [drag, lift] = (probes.load as Load).force.map((part) => part / reference);
      history.push({ time, drag, lift });
    });
    await simulation.run();
    return history;
  });
}

export async function steadyDrag(resolution: number, options: SimulationOptions): Promise<number> {
  return (await cylinderHistory(0.3, { resolution, duration: 25 }, options)).at(-1)!.drag;
}

async function strouhalNumber(options: SimulationOptions): Promise<number> {
  const late = (await cylinderHistory(1.5, { resolution: 30 }, options)).filter(({ time }) => time > 7);
  const rises = late.slice(1).flatMap(({ time, lift }, index) => {
    const before = late[index];
    return before.lift < 0 && lift >= 0 ? time - (lift * (time - before.time)) / (lift - before.lift) : [];
  });
  return (0.1 * (rises.length - 1)) / (rises.at(-1)! - rises[0]);
}

/** Zick and Homsy's K, from the permeability: the whole cell's volume over 6π a k. */
export async function arrayDrag(
  solidFraction: number,
  resolution: number,
  options: SimulationOptions,
): Promise<number> {
  const { probes } = await runScene('sphere-pack', {
    ...options,
    set: { solidFraction, resolution, pitch: 1e-4, drop: 0.01 },
  });
  const radius = 1e-4 * Math.cbrt((3 * solidFraction) / (4 * Math.PI));
  return 1e-12 / (6 * Math.PI * radius * (probes.darcy as { permeability: number }).permeability);
}

export async function packPermeability(viscosity: number, side: number, options: SimulationOptions): Promise<number> {
  const scene: Scene = {
    units: 'lattice',
    domain: { size: [side, side, side], periodic: ['x', 'y', 'z'] },
    model: { type: 'single-phase', collision: 'trt' },
    fluids: { water: { density: 1, viscosity } },
    force: [1e-5 * viscosity, 0, 0],
    entities: {
      grain: { shape: { type: 'sphere', center: [0.47 * side, 0.52 * side, side / 2], radius: 0.43 * side }, wall: {} },
    },
    probes: { darcy: { type: 'permeability' } },
    run: { steady: 1e-5, steps: 100_000 },
  };
  return ((await runScene(scene, options)).probes.darcy as { permeability: number }).permeability;
}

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

/** The drops of the scene `cross-junction`, each measured as it passes a station downstream. */
function dropTrain(
  capillary: number,
  options: SimulationOptions,
): Promise<{ time: number; volume: number; length: number }[]> {
  const [station, width] = [1e-3, 2e-4];
  return simulate('cross-junction', { ...options, set: { capillary } }, async (simulation) => {
    const passed: { time: number; volume: number; length: number }[] = [];
    const [columns] = simulation.world.grid.size;
    const { dx } = simulation.units;
    let earlier = { time: 0, positions: [] as number[] };
    simulation.consume(simulation.probes$, async ({ time, probes }) => {
      const { drops } = probes.drops as { drops: { volume: number; centroid: number[] }[] };
      const from = earlier.positions.find((x) => x < station && x > station - width / 2);
      const drop = drops.find(({ centroid: [x] }) => x >= station && x < station + width / 2);
      if (from && drop) {
        const { values } = await simulation.field('fraction.water');
        const peaks = new Float64Array(columns);
        values.forEach((value, cell) => (peaks[cell % columns] = Math.max(peaks[cell % columns], value)));
        const middle = Math.floor(drop.centroid[0] / dx);
        const [tail, nose] = [
          peaks.findLastIndex((peak, x) => x < middle && peak < 0.5),
          peaks.findIndex((peak, x) => x > middle && peak < 0.5),
        ];
        const share = (station - from) / (drop.centroid[0] - from);
        passed.push({
          time: earlier.time + share * (time - earlier.time),
          volume: drop.volume,
          length: ((nose - tail - 1) * dx) / width,
        });
      }
      earlier = { time, positions: drops.map(({ centroid: [x] }) => x) };
    });
    await simulation.run();
    // The early drops also hold the water that oil displaces from the corners of the inlet.
    return passed.slice(Math.floor(passed.length / 2));
  });
}

async function crossJunction(options: SimulationOptions): Promise<Check[]> {
  const capillaries = [0.0042, 0.0084];
  const trains = await inTurn(capillaries, (capillary) => dropTrain(capillary, options));
  const checks = trains.flatMap((train, index) => {
    const label = `Ca ${capillaries[index]}`;
    const volumes = train.map(({ volume }) => volume);
    const volume = volumes.reduce((total, each) => total + each, 0) / train.length;
    const frequency = (train.length - 1) / (train.at(-1)!.time - train[0].time);
    const injected = ((capillaries[index] * 0.03) / 10.74e-3) * 2e-4 * 1e-4;
    return [
      withinShare(`${label}: volume × frequency over the flow rate`, (volume * frequency) / injected, 1, 0.02),
      atMost(
        `${label}: spread of ${train.length} volumes over their mean`,
        (Math.max(...volumes) - Math.min(...volumes)) / volume,
        0.05,
      ),
    ];
  });
  const [slow, fast] = trains.map((train) => train.at(-1)!.length);
  return [...checks, atMost('length at the greater Ca over that at the lesser', fast / slow, 0.99)];
}

const angles = [30, 60, 90, 120, 150];

export const deviceCases: Case[] = [
  {
    name: 'cylinder-drag',
    summary: 'Case 2D-1 of the scene cylinder, with 20 and 40 cells across it',
    source: 'Schäfer and Turek 1996',
    async run(options) {
      const [coarse, fine] = await inTurn([20, 40], (resolution) => steadyDrag(resolution, options));
      return [
        withinShare('drag coefficient, 40 cells', fine, 5.58, 0.01),
        withinShare('force with 20 cells over that with 40', coarse / fine, 1, 0.02),
      ];
    },
  },
  {
    name: 'cylinder-shedding',
    summary: 'Case 2D-2 of the scene cylinder, with 30 cells across it',
    source: 'Schäfer and Turek 1996',
    run: async (options) => [withinShare('Strouhal number', await strouhalNumber(options), 0.3, 0.02)],
  },
  {
    name: 'sphere-array',
    summary: 'The scene sphere-pack on 40³ cells',
    source: 'Zick and Homsy 1982',
    run: (options) =>
      inTurn(
        [
          [0.027, 2.008],
          [0.125, 4.292],
          [0.343, 15.4],
        ],
        async ([fraction, drag]) =>
          withinShare(`drag at solid fraction ${fraction}`, await arrayDrag(fraction, 40, options), drag, 0.02),
      ),
  },
  {
    name: 'permeability',
    summary: 'A sphere pack on 24³ cells with TRT, at viscosities 0.05 and 0.5',
    source: "Darcy's law",
    async run(options) {
      const [thin, thick] = await inTurn([0.05, 0.5], (viscosity) => packPermeability(viscosity, 24, options));
      return [withinShare('ratio of the two permeabilities', thick / thin, 1, 0.005)];
    },
  },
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
  {
    name: 'cross-junction',
    summary: 'The scene cross-junction, on 140 × 40 × 10 cells',
    source: 'Wu, Tsutahara and Tajiri, Fig. 7',
    run: crossJunction,
  },
];
