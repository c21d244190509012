import { runScene } from '../../node.js';
import type { Scene, SimulationOptions } from '../../node.js';
import { inTurn, simulate, withinShare } from '../case.js';
import type { Case } from '../case.js';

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

async function steadyDrag(resolution: number, options: SimulationOptions): Promise<number> {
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

export const obstacleCases: Case[] = [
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
];
