import { range, runScene } from '../../node.js';
import type { Scene, SimulationOptions } from '../../node.js';
import { atLeast, atMost, inTurn, simulate, withinShare } from '../case.js';
import type { Case } from '../case.js';
import { channel, profileOf, startUp } from '../channels.js';

/** The speed in the middle of a channel over its steady value, for eight relaxation times, at λν / (width / 2)² = 1. */
export function startUpHistory(
  model: Scene['model'],
  solventShare: number,
  width: number,
  options: SimulationOptions,
): Promise<{ found: number; exact: number }[]> {
  const [viscosity, steady] = [2, 0.01];
  const relaxationTime = (width / 2) ** 2 / viscosity;
  const law = { polymer: (1 - solventShare) * viscosity, solvent: solventShare * viscosity, relaxationTime };
  const scene = channel(model, width, { type: 'maxwell', ...law }, (8 * viscosity * steady) / width ** 2);
  return simulate(scene, options, (simulation) =>
    inTurn(range(8 * 32), async () => {
      await simulation.advance(relaxationTime / 32);
      const profile = profileOf((await simulation.field('velocity')).values, width);
      return { found: profile[width / 2] / steady, exact: startUp(law, width, simulation.instant.step) };
    }),
  );
}

const maxwellStartUp: Case = {
  name: 'maxwell-start-up',
  summary:
    'A force sets a Maxwell fluid moving between walls 512 cells apart, at an elasticity number of 1: the speed in the middle over its steady value, for eight relaxation times.',
  source: 'Exact; Waters and King (1970)',
  async run(options) {
    const checks = await inTurn(
      Object.entries({ 'a ninth of solvent': 1 / 9, 'no solvent': 0 }),
      async ([name, share]) => {
        const history = await startUpHistory('single-phase', share, 512, options);
        const [peak, exactPeak] = (['found', 'exact'] as const).map((key) =>
          Math.max(...history.map((each) => each[key])),
        );
        return [
          withinShare(`${name}: overshoot`, peak, exactPeak, 0.02),
          atMost(
            `${name}: largest error`,
            Math.max(...history.map(({ found, exact }) => Math.abs(found - exact))),
            0.02,
          ),
        ];
      },
    );
    return checks.flat();
  },
};

const elasticTilt: Case = {
  name: 'elastic-tilt',
  summary:
    "The scene maxwell-drop, on the paper's 128 × 64 cells at Ca 0.26: how many degrees the tilt falls as P grows.",
  source: 'Yoshino, Toriumi and Arai (2008), Figs. 2 and 3',
  async run(options) {
    const elasticities = [0, 0.6, 1.2, 2.4];
    const tilts = await inTurn(elasticities, async (elasticity) => {
      const { probes } = await runScene('maxwell-drop', { ...options, set: { elasticity } });
      return (probes.shape as { tilt: number }).tilt;
    });
    return range(3).map((step) =>
      atLeast(`from P = ${elasticities[step]} to ${elasticities[step + 1]}`, tilts[step] - tilts[step + 1], 0),
    );
  },
};

/**
 * `bluntness` is the bubble's width a third of a radius above its lowest point, over that of a circle.
 * `backflow` is the fastest downward flow on the axis behind it, over its own speed.
 */
function bubbleTail(memory: number, options: SimulationOptions): Promise<{ bluntness: number; backflow: number }> {
  return simulate('cusped-bubble', { ...options, set: { memory } }, async (simulation) => {
    const { dx, dt } = simulation.units;
    await simulation.advance(Math.round(0.105 / dt));
    const [columns, rows] = simulation.world.grid.size;
    const [gas, velocity] = (await simulation.frame(['fraction.gas', 'velocity'])).fields.map(({ values }) => values);
    const widthOf = (row: number): number =>
      range(columns).reduce((total, column) => total + gas[row * columns + column], 0);
    const onAxis = (row: number): number => row * columns + columns / 2;
    const radius = 0.003 / dx;
    const tail = range(rows).findIndex((row) => gas[onAxis(row)] > 0.5);
    const speed = ((await simulation.sample()).probes.bubble as { velocity: number[] }).velocity[1];
    return {
      bluntness: widthOf(tail + Math.round(radius / 3)) / ((2 * Math.sqrt(5) * radius) / 3),
      backflow: Math.max(0, ...range(tail).map((row) => -velocity[2 * onAxis(row) + 1] / speed)),
    };
  });
}

const cuspedBubble: Case = {
  name: 'cusped-bubble',
  summary:
    "The scene cusped-bubble on 100 × 200 cells, at the paper's 0.105 s: the width R/3 above the tail over a circle's, and the fastest backflow on the axis over the bubble's speed.",
  source: 'Xie, Lei and Wang (2018), Figs. 7 and 8',
  async run(options) {
    const [elastic, control] = await inTurn([0.1, 0], (memory) => bubbleTail(memory, options));
    return [
      atMost('Maxwell: width of the tail', elastic.bluntness, 0.5),
      atLeast('Maxwell: backflow', elastic.backflow, 0.1),
      atLeast('Newtonian: width of the tail', control.bluntness, 0.8),
      atMost('Newtonian: backflow', control.backflow, 0.01),
    ];
  },
};

const polymerFlooding: Case = {
  name: 'polymer-flooding',
  summary:
    'The scene polymer-flooding on 160 × 42 cells: the share of the oil recovered with polymer, against water alone at the same rate.',
  source: 'Xie, Lei and Wang (2018), Fig. 11',
  async run(options) {
    const [polymer, water] = await inTurn([1.5e-6, 0], (polymerRate) =>
      simulate('polymer-flooding', { ...options, set: { polymerRate } }, async (simulation) => {
        const [before, after] = [await simulation.sample(), await simulation.run()].map(
          ({ probes }) => (probes.saturation as { oil: number }).oil,
        );
        return 1 - after / before;
      }),
    );
    return [atLeast('oil recovered', polymer, water)];
  },
};

export const viscoelasticCases = [maxwellStartUp, elasticTilt, cuspedBubble, polymerFlooding];
