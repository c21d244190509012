import { range } from '../../node.js';
import type { SimulationOptions } from '../../node.js';
import { atLeast, atMost, inTurn, simulate, within, withinShare } from '../case.js';
import type { Case, Check } from '../case.js';
import { variantOf } from '../variants.js';
import { crossing, laplaceTension, valuesOf, waveAmplitude } from '../measure.js';
import { capillaryFrequency } from '../waves.js';
import { mean, slopeOf, total } from '../statistics.js';

const energies = ['quartic', 'mixture'] as const;
type Energy = (typeof energies)[number];

/** The speed along y in the first row, with the x of each cell, at the end of a scene. */
function profileOf(scene: string, options: SimulationOptions): Promise<{ x: number; speed: number }[]> {
  return simulate(scene, options, async (simulation) => {
    await simulation.run();
    const velocity = await valuesOf(simulation, 'velocity');
    return range(simulation.world.grid.size[0]).map((cell) => ({
      x: (cell + 0.5) * simulation.units.dx,
      speed: velocity[2 * cell + 1],
    }));
  });
}

/** Against Xie and others' Eq. 20, over the peak speed. */
async function channelError(options: SimulationOptions): Promise<number> {
  const [half, core, push, light, heavy] = [0.1, 0.05, 15, 50 * 0.01667, 1000 * 0.01667];
  const exact = (y: number): number =>
    (push * core * (half - Math.max(y, core))) / light + (push * (core ** 2 - Math.min(y, core) ** 2)) / (2 * heavy);
  const profile = await profileOf('layered-channel', options);
  return Math.max(...profile.map(({ x, speed }) => Math.abs(speed - exact(Math.abs(x - half))))) / exact(0);
}

async function shearError(resting: number, sliding: number, options: SimulationOptions): Promise<number> {
  const [half, wall] = [64, 0.0945];
  const fluidity = (x: number): number => Math.min(x, half) / resting + Math.max(0, x - half) / sliding;
  const profile = await profileOf('layered-shear', { ...options, set: { resting, sliding } });
  const away = profile.filter(({ x }) => Math.abs(x - half) > 4);
  return Math.max(...away.map(({ x, speed }) => Math.abs(speed / wall - fluidity(x) / fluidity(2 * half))));
}

/** From the times at which the wave is flat. */
async function waveFrequency(energy: Energy, options: SimulationOptions): Promise<number> {
  const scene = await variantOf('capillary-wave', { model: { type: 'free-energy', energy } });
  return simulate(scene, options, async (simulation) => {
    const [interval, flat] = [100, [] as number[]];
    let before = await waveAmplitude(simulation, 'lower');
    while (flat.length < 5 && simulation.instant.step < 20_000) {
      await simulation.advance(interval);
      const now = await waveAmplitude(simulation, 'lower');
      if (now * before < 0) flat.push(simulation.instant.step - (interval * now) / (now - before));
      before = now;
    }
    return (4 * Math.PI) / (flat[4] - flat[0]);
  });
}

/** The width is the mean from one to two channel widths behind the tip, whose speed is that over the last fifth. */
function finger(capillary: number, reynolds: number, share: number, options: SimulationOptions): Promise<Check[]> {
  return simulate('finger', { ...options, set: { capillary, reynolds, share, width: 96 } }, async (simulation) => {
    const [columns, rows] = simulation.world.grid.size;
    const { lastStep } = simulation.prepared.timing;
    const last = Math.round(lastStep / 5);
    const [early, late] = await inTurn([lastStep - last, last], async (steps) => {
      await simulation.advance(steps);
      const fraction = await valuesOf(simulation, 'fraction.thin');
      return { fraction, tip: crossing(fraction.subarray((rows - 1) * columns)) };
    });
    const widths = range(2 * rows).map((behind) =>
      crossing(
        range(rows).map((row) => late.fraction[(rows - 1 - row) * columns + Math.round(late.tip) - 2 * rows - behind]),
      ),
    );
    const reached = (late.tip - early.tip) / last / 3 / simulation.get('tension');
    return [
      withinShare(`Ca ${capillary}: that of the tip`, reached, capillary, 0.1),
      within(`Ca ${capillary}: width over the channel's`, mean(widths) / rows, share, 0.04),
    ];
  });
}

const spreadOf = (values: readonly number[]): number => (Math.max(...values) - Math.min(...values)) / mean(values);

/** A drop has come off when the thread from the inlet loses a quarter of a square channel width. The first is left out. */
function dropTrain(options: SimulationOptions): Promise<Check[]> {
  return simulate('cross-junction-2d', options, async (simulation) => {
    const born: { time: number; volume: number }[] = [];
    let thread = 0;
    simulation.probes$.subscribe(({ time, probes }) => {
      const { drops } = probes.drops as { drops: { volume: number; centroid: number[] }[] };
      const [first, next] = drops.toSorted((a, b) => a.centroid[0] - b.centroid[0]);
      if (first.volume < thread - simulation.get('width') ** 2 / 4) born.push({ time, volume: next.volume });
      thread = first.volume;
    });
    await simulation.run();
    const train = born.slice(1);
    const periods = train.slice(1).map(({ time }, drop) => time - train[drop].time);
    return [
      atLeast('drops after the first', train.length, 4),
      atMost('spread of their volumes', spreadOf(train.map(({ volume }) => volume)), 0.05),
      atMost('spread of their periods', spreadOf(periods), 0.05),
    ];
  });
}

/** Cahn's (1965) rate, D k² (½ − k²) for the quartic at a width of 4, is greatest at k = ½. */
function spinodal(options: SimulationOptions): Promise<Check[]> {
  const side = 128;
  return simulate('spinodal', { ...options, set: { side } }, async (simulation) => {
    const k = (2 * Math.PI * 10) / side;
    const history = await inTurn([100, 100, 100, 100], async (steps) => {
      await simulation.advance(steps);
      const fraction = await valuesOf(simulation, 'fraction.water');
      const parts = [Math.cos, Math.sin].map((wave) =>
        total(Array.from(fraction, (value, cell) => value * wave(k * (cell % side)))),
      );
      return [simulation.instant.step, Math.log(Math.hypot(...parts))];
    });
    await simulation.run();
    const fraction = [...(await valuesOf(simulation, 'fraction.water'))];
    const diffusivity = simulation.prepared.context.figures.lattice.get('diffusivity in the bulk') as number;
    return [
      withinShare('growth rate of the fastest wave', slopeOf(history), diffusivity * k ** 2 * (0.5 - k ** 2), 0.05),
      atLeast(
        'share of cells in a bulk at the end',
        mean(fraction.map((value) => Number(Math.abs(value - 0.5) > 0.4))),
        0.75,
      ),
    ];
  });
}

export const binaryCases: Case[] = [
  {
    name: 'cahn-hilliard-laplace',
    summary: 'Resting drops at density ratio 20, on 80 × 80 cells: the scene resting-drop',
    source: "Laplace's law",
    run: (options) =>
      inTurn([2, 4, 6], (radius) =>
        simulate(
          'resting-drop',
          { ...options, set: { radius: radius / 1000, outerDensity: 50 } },
          async (simulation) => {
            await simulation.run();
            return withinShare(
              `radius ${5 * radius} cells: tension`,
              await laplaceTension(simulation, 'inner'),
              0.03,
              0.03,
            );
          },
        ),
      ),
  },
  {
    name: 'cahn-hilliard-layers',
    summary: 'Three layers at density ratio 20, in a channel 200 cells wide: the scene layered-channel',
    source: 'exact solution',
    run: async (options) => [atMost('error over peak speed', await channelError(options), 0.03)],
  },
  {
    name: 'free-energy-junction',
    summary: 'Drops from a 2D cross-junction whose main channel is 24 cells wide: the scene cross-junction-2d',
    source: 'Li and others 2007',
    run: dropTrain,
  },
  {
    name: 'free-energy-shear',
    summary: 'Two layers in shear, 128 cells wide, beyond 4 cells from the interface: the scene layered-shear',
    source: 'exact solution',
    run: (options) =>
      inTurn(
        [
          [0.05, 0.5],
          [0.5, 0.05],
        ],
        async ([resting, sliding]) =>
          atMost(
            `viscosities ${resting} and ${sliding}: error over wall speed`,
            await shearError(resting, sliding, options),
            0.02,
          ),
      ),
  },
  {
    name: 'free-energy-wave',
    summary: 'A capillary wave 128 cells long: the scene capillary-wave',
    source: 'Chandrasekhar 1961',
    run: (options) =>
      inTurn(energies, async (energy) =>
        withinShare(
          `${energy}: frequency`,
          await waveFrequency(energy, options),
          capillaryFrequency(Math.PI / 64, 0.2 / 3, 0.04),
          0.04,
        ),
      ),
  },
  {
    name: 'free-energy-fingers',
    summary:
      'Fingers at viscosity ratio 10 and the paper’s Reynolds numbers, in a channel 96 cells wide: the scene finger',
    source: 'Langaas and Yeomans 2000',
    run: async (options) => [...(await finger(0.39, 0.9, 0.75, options)), ...(await finger(1.6, 9.4, 0.64, options))],
  },
  {
    name: 'free-energy-spinodal',
    summary: 'A quenched mixture on 128 × 128 cells: the scene spinodal',
    source: 'Cahn 1965',
    run: spinodal,
  },
];
