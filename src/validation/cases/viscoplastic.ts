import { range } from '../../node.js';
import type { Scene, SimulationOptions } from '../../node.js';
import { atLeast, atMost, inTurn, simulate } from '../case.js';
import type { Case } from '../case.js';
import { integrated, steadyProfile } from '../channels.js';

const [halfWidth, gradient, consistencies] = [0.025, 100, [0.0015, 0.0075]];

/** The largest error over the peak speed, in the half of the channel beside its plane of symmetry. */
async function layeredBinghamError(
  model: Scene['model'],
  yieldStresses: readonly number[],
  cells: number,
  options: SimulationOptions,
): Promise<number> {
  const spacing = halfWidth / cells;
  const [core, skin] = yieldStresses.map((yieldStress, fluid) => ({
    // The steady flow does not depend on the density, and a light fluid reaches it sooner.
    density: 5,
    viscosity: { type: 'herschel-bulkley', yieldStress, consistency: consistencies[fluid], index: 1 } as const,
  }));
  const scene: Scene = {
    precision: 'f64',
    domain: { size: [halfWidth, spacing], spacing, periodic: ['y'] },
    model,
    fluids: { skin, core },
    interfaces: [{ between: ['skin', 'core'], tension: 0.001 }],
    force: [0, gradient],
    entities: {
      middle: { face: 'x-', wall: { slip: true } },
      layer: { shape: { type: 'formula', inside: `x - ${halfWidth / 2}` }, fill: 'core' },
    },
    run: { time: 0.8 },
  };
  const rateAt = (distance: number): number => {
    const fluid = Number(distance > halfWidth / 2);
    return Math.max(0, gradient * distance - yieldStresses[fluid]) / consistencies[fluid];
  };
  const profile = await steadyProfile(scene, cells, options);
  const errors = profile.map((value, cell) => Math.abs(value - integrated(rateAt, (cell + 0.5) * spacing, halfWidth)));
  return Math.max(...errors) / integrated(rateAt, 0, halfWidth);
}

const layers = { 'both yield': [0.75, 2], 'the core yields': [0.75, 3], 'the outer layer yields': [1.5, 2] };

const binghamLayers: Case = {
  name: 'bingham-layers',
  summary:
    "Two Bingham fluids in a channel, with the paper's stresses and viscosities and a 200th of its density, on 128 cells across one half: the largest error over the peak speed.",
  source: 'Exact; Xie, Zhang, Bertola and Wang (2016), appendix',
  run: (options) =>
    inTurn(
      (['cahn-hilliard', 'color-gradient'] as const).flatMap((model) =>
        Object.entries(layers).map((layer) => ({ model, layer })),
      ),
      async ({ model, layer: [name, yieldStresses] }) =>
        atMost(`${model}: ${name}`, await layeredBinghamError(model, yieldStresses, 128, options), 0.03),
    ),
};

/** In the paper's order, from the fastest. */
const oils = {
  'yield-pseudoplastic': { index: 0.7 },
  Newtonian: { yieldStress: 0 },
  Bingham: {},
  'yield-dilatant': { index: 1.3 },
};

const slidingDrops: Case = {
  name: 'sliding-drops',
  summary: 'The scene sliding-drop on 100 × 30 cells: ratios of the mean speeds in the second half of the run.',
  source: 'Xie, Zhang, Bertola and Wang (2016), Fig. 12',
  async run(options) {
    const samples = 50;
    const speeds = await inTurn(Object.values(oils), (set) =>
      simulate('sliding-drop', { ...options, set }, async (simulation) => {
        const steps = Math.floor(simulation.prepared.timing.lastStep / (2 * samples));
        await simulation.advance(samples * steps);
        const places = await inTurn(range(samples + 1), async (sample) => {
          if (sample) await simulation.advance(steps);
          return ((await simulation.sample()).probes.drop as { centroid: number[] }).centroid[0];
        });
        const period = simulation.world.grid.size[0] * simulation.units.dx;
        const moves = range(samples).map((sample) => places[sample + 1] - places[sample]);
        const distance = moves.reduce((total, move) => total + move - period * Math.round(move / period), 0);
        return distance / (samples * steps * simulation.units.dt);
      }),
    );
    const names = Object.keys(oils);
    return range(3).map((rank) =>
      atLeast(`${names[rank]} over ${names[rank + 1]}`, speeds[rank] / speeds[rank + 1], 1),
    );
  },
};

export const viscoplasticCases = [binghamLayers, slidingDrops];
