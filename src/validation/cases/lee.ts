import type { Scene, SimulationOptions } from '../../node.js';
import { atLeast, atMost, inTurn, simulate, within, withinShare } from '../case.js';
import type { Case, Check } from '../case.js';
import { variantOf } from '../variants.js';
import { crossing, laplaceTension, topSpeed, valuesOf, waveAmplitude } from '../measure.js';
import { growthRate } from '../waves.js';
import { slopeOf } from '../statistics.js';

const roundOff = 1e-13;

/** The Mach number is over the lattice's speed of sound. */
function atRest(scene: Scene | string, options: SimulationOptions): Promise<{ mach: number; tension: number }> {
  return simulate(scene, options, async (simulation) => {
    await simulation.run();
    return {
      mach: Math.sqrt(3) * (await topSpeed(simulation)),
      tension: (await laplaceTension(simulation, 'liquid', 1 / 4)) / simulation.get('tension'),
    };
  });
}

/** Time is counted from the moment of contact. The fits take the neck from 0.3 to 0.7 of the drops' radius. */
function neckGrowth(options: SimulationOptions): Promise<Check[]> {
  return simulate('neck-growth', options, async (simulation) => {
    const [radius, inertial] = [simulation.get('radius'), simulation.get('inertial')];
    const history: number[][] = [];
    simulation.consume(simulation.probes$, async ({ time }) => {
      const line = (await valuesOf(simulation, 'fraction.liquid')).subarray(0, simulation.world.grid.size[0]);
      if (line[0] > 0.5) history.push([time / inertial, crossing(line) / radius]);
    });
    await simulation.run();
    const fitted = history
      .filter(([, neck]) => neck > 0.3 && neck < 0.7)
      .map(([time, neck]) => [time - history[0][0], neck]);
    return [
      within('exponent of the time', slopeOf(fitted.map((point) => point.map(Math.log))), 0.5, 0.05),
      withinShare('prefactor', slopeOf(fitted.map(([time, neck]) => [Math.sqrt(time), neck])), 1.2, 0.15),
    ];
  });
}

function massDrift(reynolds: number, options: SimulationOptions): Promise<number> {
  return simulate('rayleigh-taylor', { ...options, set: { reynolds } }, async (simulation) => {
    const masses = (probes: Record<string, unknown>): number[] => Object.values(probes.mass as Record<string, number>);
    const start = masses((await simulation.sample()).probes);
    let drift = 0;
    simulation.probes$.subscribe(({ probes }) => {
      drift = Math.max(drift, ...masses(probes).map((mass, fluid) => Math.abs(mass / start[fluid] - 1)));
    });
    await simulation.run();
    return drift;
  });
}

/** From 1.5 to 2.25 times √(W / g), when the start is forgotten and the wave is under a fortieth of its length high. */
function linearGrowth(reynolds: number, options: SimulationOptions): Promise<Check> {
  return simulate('rayleigh-taylor', { ...options, set: { reynolds, amplitude: 0.1 } }, async (simulation) => {
    const [width, g, kinematic, tension] = ['width', 'g', 'kinematic', 'tension'].map((name) => simulation.get(name));
    const [k, natural] = [(2 * Math.PI) / width, Math.sqrt(width / g)];
    const history = await inTurn([1.5, 0.25, 0.25, 0.25], async (interval) => {
      await simulation.advance(Math.round(interval * natural));
      return [simulation.instant.step, Math.log(await waveAmplitude(simulation, 'light'))];
    });
    const inviscid = Math.sqrt(0.5 * g * k - 0.75 * tension * k ** 3);
    return withinShare(`Re ${reynolds}: growth rate`, slopeOf(history), growthRate(k, kinematic, 0.5, inviscid), 0.05);
  });
}

export const leeCases: Case[] = [
  {
    name: 'lee-fischer-currents',
    summary: 'A quarter drop of radius 25 on 50 × 50 cells, after 100,000 steps in f64: the scene drop-in-vapor',
    source: 'Lee and Fischer 2006',
    async run(options) {
      const [potential, pressure] = await inTurn(['potential', 'pressure'] as const, async (form) =>
        atRest(await variantOf('drop-in-vapor', { model: { type: 'lee-fischer', form } }), options),
      );
      return [
        atMost('potential form: Mach number', potential.mach, roundOff),
        atLeast('pressure form: Mach number', pressure.mach, roundOff),
        withinShare('potential form: tension over stated', potential.tension, 1, 0.01),
      ];
    },
  },
  {
    name: 'lee-fischer-neck',
    summary:
      'Two spheres of radius 40 merge at density ratio 1000, in an octant of 52 × 92 × 52 cells: the scene neck-growth',
    source: 'Lee and Fischer 2006',
    run: neckGrowth,
  },
  {
    name: 'lee-binary-rest',
    summary: 'A quarter drop at density ratio 1000 on 50 × 50 cells, after 500,000 steps in f64: the scene drop-in-gas',
    source: 'Chiappini and others 2010',
    run: async (options) => [atMost('Mach number', (await atRest('drop-in-gas', options)).mach, roundOff)],
  },
  {
    name: 'lee-binary-rayleigh-taylor',
    summary: 'Half a wave on 64 × 512 cells at Atwood number 0.5, for 5 √(W / g) in f32: the scene rayleigh-taylor',
    source: 'Chiappini and others 2010',
    run: (options) =>
      inTurn([256, 2048], async (reynolds) =>
        atMost(`Re ${reynolds}: drift of either fluid`, await massDrift(reynolds, options), 2e-4),
      ),
  },
  {
    name: 'lee-binary-growth',
    summary: 'The same from an amplitude of a tenth of a cell',
    source: 'Chandrasekhar 1961',
    run: (options) => inTurn([256, 2048], (reynolds) => linearGrowth(reynolds, options)),
  },
];
