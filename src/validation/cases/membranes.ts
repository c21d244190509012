import { range } from '../../node.js';
import type { Sample, Scene, Simulation, SimulationOptions } from '../../node.js';
import { atLeast, atMost, inTurn, simulate, within, withinShare } from '../case.js';
import type { Case, Check } from '../case.js';
import { mean } from '../statistics.js';

interface Body {
  readonly volumeDrift: number;
  readonly centroid: readonly number[];
  readonly velocity: readonly number[];
  readonly deformation: number;
  readonly bodies?: readonly Body[];
}

const bodyOf = ({ probes }: Sample, name: string): Body => probes[name] as unknown as Body;

/** Runs a scene to its end, and gives its samples and the greatest drift of any membrane's volume. */
async function follow(simulation: Simulation): Promise<{ samples: Sample[]; drift: number }> {
  const samples: Sample[] = [];
  simulation.probes$.subscribe((sample) => samples.push(sample));
  await simulation.run();
  const readings = samples.flatMap((sample) => Object.keys(sample.probes).map((name) => bodyOf(sample, name)));
  const drifts = readings
    .flatMap((reading) => reading.bodies ?? reading)
    .flatMap(({ volumeDrift }) => volumeDrift ?? []);
  return { samples, drift: drifts.length ? Math.max(...drifts.map(Math.abs)) : NaN };
}

const driftCheck = (drift: number, label = ''): Check => atMost(`drift of the volume${label}`, drift, 0.005);

/** The pressure jump across a stretched ring, over its tension by its radius. */
export function ringPressure(
  kernel: 'linear' | 'four-point',
  radius: number,
  options: SimulationOptions,
): Promise<{ ratio: number; drift: number }> {
  const [side, stretching, prestretch] = [4 * radius, 0.05, 1.1];
  const shape = { type: 'sphere', center: [side / 2, side / 2], radius } as const;
  const scene: Scene = {
    units: 'lattice',
    domain: { size: [side, side], periodic: ['x', 'y'] },
    fluids: { water: { density: 1, viscosity: 1 / 6 } },
    entities: { ring: { shape, membrane: { stretching, prestretch, kernel } } },
    probes: { ring: { type: 'membrane' } },
    run: { steps: side ** 2 },
  };
  return simulate(scene, options, async (simulation) => {
    const { drift } = await follow(simulation);
    const pressure = [...(await simulation.field('pressure')).values];
    const gap = (cell: number): number =>
      Math.hypot((cell % side) + 0.5 - side / 2, Math.floor(cell / side) + 0.5 - side / 2) - radius;
    const jump = mean(pressure.filter((_, cell) => gap(cell) < -4)) - mean(pressure.filter((_, cell) => gap(cell) > 4));
    return { ratio: jump / ((stretching * (prestretch - 1)) / radius), drift };
  });
}

const stretchedRing: Case = {
  name: 'stretched-ring',
  summary: 'A ring of radius 20, stretched by a tenth, at rest.',
  source: "Laplace's law",
  async run(options) {
    const checks = await inTurn(['linear', 'four-point'] as const, async (kernel) => {
      const { ratio, drift } = await ringPressure(kernel, 20, options);
      return [
        withinShare(`pressure jump over tension by radius, ${kernel}`, ratio, 1, 0.02),
        driftCheck(drift, `, ${kernel}`),
      ];
    });
    return checks.flat();
  },
};

/** The period, in shear times, is that of one particle, as in the paper's Fig. 8: twice its last half turn. */
function tread(
  capillary: number,
  options: SimulationOptions,
): Promise<Record<'period' | 'deformation' | 'change' | 'drift', number>> {
  return simulate('tank-treading', { ...options, set: { capillary, duration: 45 } }, async (simulation) => {
    const crossings: number[] = [];
    let previous: { time: number; height: number } | undefined;
    simulation.consume(simulation.probes$, async (sample) => {
      const time = sample.time * simulation.get('shearRate');
      const height = (await simulation.field('points.cell')).values[1] - bodyOf(sample, 'cell').centroid[1];
      if (previous && previous.height * height < 0)
        crossings.push(time - ((time - previous.time) * height) / (height - previous.height));
      previous = { time, height };
    });
    const { samples, drift } = await follow(simulation);
    const deformations = samples.map((sample) => bodyOf(sample, 'cell').deformation);
    const [earlier, deformation] = [mean(deformations.slice(-40, -20)), mean(deformations.slice(-20))];
    const period = 2 * (crossings.at(-1)! - crossings.at(-2)!);
    return { period, deformation, change: Math.abs(deformation / earlier - 1), drift };
  });
}

const tankTreading: Case = {
  name: 'tank-treading',
  summary: "The scene tank-treading, with the paper's two spring constants. Its period of 16 is stated for K = 1e-5.",
  source: 'Yoshino and Murayama, Figs. 6 and 8',
  async run(options) {
    const [stiff, soft] = await inTurn([0.035, 0.35], (capillary) => tread(capillary, options));
    return [
      ...Object.entries({ '1e-4': stiff, '1e-5': soft }).flatMap(([constant, { period, change, drift }]) => [
        withinShare(`period in shear times, K = ${constant}`, period, 16, 0.2),
        atMost(`last change of the deformation, K = ${constant}`, change, 0.02),
        driftCheck(drift, `, K = ${constant}`),
      ]),
      atMost('deformation of the stiff ring, against the soft one', stiff.deformation, soft.deformation),
    ];
  },
};

const parachute: Case = {
  name: 'parachute',
  summary: 'The scene parachute. Lengths are in cells, along the flow.',
  source: 'Yoshino and Murayama, Fig. 11',
  run: (options) =>
    simulate('parachute', options, async (simulation) => {
      const { drift } = await follow(simulation);
      const { values } = await simulation.field('points.cell');
      const points = range(values.length / 2).map((point) => [values[2 * point], values[2 * point + 1]]);
      const along = points.map(([x]) => x);
      const onAxis = points.filter(([, y]) => Math.abs(y - simulation.get('height') / 2) < 1).map(([x]) => x);
      return [
        atLeast('depth of the hollow upstream', Math.min(...onAxis) - Math.min(...along), 4),
        atMost('lead of any point over the nose on the axis', Math.max(...along) - Math.max(...onAxis), 0.1),
        driftCheck(drift),
      ];
    }),
};

const boundPair: Case = {
  name: 'bound-pair',
  summary: 'The scene bound-pair.',
  source: 'Chimura, Yoshino and Murayama 2010',
  run: (options) =>
    simulate('bound-pair', options, async (simulation) => {
      const { samples, drift } = await follow(simulation);
      const [a, b] = ['first', 'second'].map((name) => bodyOf(samples.at(-1)!, name).centroid);
      const [length, along] = [simulation.get('length'), Math.abs(a[0] - b[0])];
      const distance = Math.hypot(Math.min(along, length - along), a[1] - b[1]);
      return [
        withinShare('distance over σ', distance / simulation.get('sigma'), 2 ** (1 / 6), 0.02),
        driftCheck(drift),
      ];
    }),
};

const capsuleInShear = (capillary: number, reference: number): Case => ({
  name: `capsule-in-shear-${capillary}`,
  summary: `The scene capsule-in-shear at Ca = ${capillary}.`,
  source: 'Doddi and Bagchi 2008',
  run: (options) =>
    simulate('capsule-in-shear', { ...options, set: { capillary } }, async (simulation) => {
      const { samples, drift } = await follow(simulation);
      return [
        within('deformation', bodyOf(samples.at(-1)!, 'capsule').deformation, reference, 0.025),
        driftCheck(drift),
      ];
    }),
});

const capsuleMeetsDrop: Case = {
  name: 'capsule-meets-drop',
  summary: 'The scene capsule-meets-drop.',
  source: 'conservation of momentum',
  run: (options) =>
    simulate('capsule-meets-drop', options, async (simulation) => {
      const momenta: number[] = [];
      simulation.consume(simulation.probes$, async () =>
        momenta.push(mean([...(await simulation.field('velocity')).values].filter((_, at) => at % 2 === 0))),
      );
      const { samples, drift } = await follow(simulation);
      const speeds = (name: string): number[] => samples.map((sample) => bodyOf(sample, name).velocity[0]);
      return [
        atMost(
          'change of the total momentum',
          Math.max(...momenta.map((each) => Math.abs(each / momenta[0] - 1))),
          0.01,
        ),
        atLeast("the drop's greatest speed over the mean of the box", Math.max(...speeds('drop')) / momenta[0], 2),
        atMost(
          "the capsule's last speed over its greatest",
          speeds('capsule').at(-1)! / Math.max(...speeds('capsule')),
          0.5,
        ),
        driftCheck(drift),
      ];
    }),
};

const keepsVolume = (name: string): Case => ({
  name,
  summary: `The scene ${name}.`,
  source: 'conservation of volume',
  run: (options) => simulate(name, options, async (simulation) => [driftCheck((await follow(simulation)).drift)]),
});

export const membraneCases: Case[] = [
  stretchedRing,
  tankTreading,
  parachute,
  boundPair,
  capsuleInShear(0.025, 0.163),
  capsuleInShear(0.05, 0.279),
  capsuleInShear(0.1, 0.392),
  capsuleInShear(0.2, 0.494),
  capsuleMeetsDrop,
  keepsVolume('drop-in-capsule'),
  keepsVolume('red-cells'),
];
