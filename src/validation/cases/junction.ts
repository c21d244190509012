import type { SimulationOptions } from '../../node.js';
import { atMost, inTurn, simulate, withinShare } from '../case.js';
import type { Case, Check } from '../case.js';
import { mean } from '../statistics.js';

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
    const volume = mean(volumes);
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

export const junctionCases: Case[] = [
  {
    name: 'cross-junction',
    summary: 'The scene cross-junction, on 140 × 40 × 10 cells',
    source: 'Wu, Tsutahara and Tajiri, Fig. 7',
    run: crossJunction,
  },
];
