import { checkScene } from '../../node.js';
import type { Scene } from '../../node.js';
import { simulate } from '../case.js';
import { BandwidthGauge } from './bandwidth.js';
import { secondsPerStep, warmUp } from './benchmark.js';
import type { Benchmark, BenchOptions, Measured } from './benchmark.js';
import { printedByNewProcess } from './process.js';

/** D3Q19 in f32 reads and writes 19 numbers of 4 bytes. */
const bytesPerUpdate = 152;
const sharesOfLimit: Record<string, number> = { native: 75, wasm: 35 };

/** A cube with six walls, one of them moving. */
export function cavity(side: number, withDrop: boolean): Scene {
  const fluid = { density: 1, viscosity: 0.05 };
  const drop = {
    shape: { type: 'sphere', center: [side / 2, side / 2, side / 2], radius: side / 4 },
    fill: 'water',
  } as const;
  return {
    units: 'lattice',
    domain: { size: [side, side, side] },
    fluids: { oil: fluid, ...(withDrop && { water: fluid }) },
    interfaces: withDrop ? [{ between: ['oil', 'water'], tension: 0.01 }] : [],
    entities: { lid: { face: 'y+', wall: { velocity: [0.05, 0, 0] } }, ...(withDrop && { drop }) },
    probes: { mass: { type: 'mass' } },
    run: { steps: 10 },
  };
}

/** Million cell updates a second, over the whole box. */
export function updateRate(scene: Scene, options: BenchOptions): Promise<number> {
  return simulate(scene, options, async (simulation) => {
    const advance = (steps: number): Promise<unknown> => simulation.advance(steps);
    await warmUp(advance);
    return simulation.world.grid.cellCount / (await secondsPerStep(advance)) / 1e6;
  });
}

/** The most that a new process holds while it runs the scene, Node itself included. */
async function peakBytes(scene: Scene, options: BenchOptions): Promise<number> {
  const body = 'await meniscus.runScene(scene, options); console.log(process.resourceUsage().maxRSS);';
  // Through a shell's own child, since Linux hands a process's peak on to a program that replaces it.
  const shell = process.platform === 'linux' ? ['sh', '-c', '"$@"; exit', 'sh'] : [];
  return 1024 * (await printedByNewProcess(body, scene, options, shell));
}

async function* ratesOn(
  backend: string,
  side: number,
  given: BenchOptions,
  gauge: BandwidthGauge,
): AsyncIterable<Measured> {
  const options = { ...given, backend };
  const measured = await simulate(cavity(side, false), options, async (simulation) => {
    await warmUp((steps) => simulation.advance(steps));
    return gauge.beside((steps) => simulation.advance(steps));
  });
  const single = side ** 3 / measured.secondsPerStep / 1e6;
  const [share, wanted] = [(100 * 1e6 * single * bytesPerUpdate) / measured.bandwidth, sharesOfLimit[backend]];
  yield { name: `${backend}, single-phase, ${side}³`, value: single, unit: 'MLUPS' };
  yield { name: `${backend}, bandwidth meanwhile`, value: measured.bandwidth / 1e9, unit: 'GB/s' };
  yield {
    name: `${backend}, share of the limit`,
    value: share,
    unit: '%',
    ...(wanted && { target: `${wanted} or more`, met: share >= wanted }),
  };
  const double = await updateRate(cavity(side, true), options);
  yield { name: `${backend}, color-gradient, ${side}³`, value: double, unit: 'MLUPS' };
  yield {
    name: `${backend}, color-gradient over single-phase`,
    value: double / single,
    unit: '',
    target: '0.2 or more',
    met: double >= single / 5,
  };
}

export const latticeBenchmark: Benchmark = {
  name: 'lattice',
  async *run(options) {
    const side = options.size ?? 192;
    const gauge = await BandwidthGauge.create((side ** 3 * bytesPerUpdate) / 2, options.threads);
    try {
      const limit = gauge.firstReading / bytesPerUpdate / 1e6;
      yield { name: 'in-place memory bandwidth', value: gauge.firstReading / 1e9, unit: 'GB/s' };
      yield { name: `limit at ${bytesPerUpdate} bytes an update`, value: limit, unit: 'MLUPS' };
      const fastest = (await checkScene(cavity(side, false), options)).backend;
      for (const backend of new Set(options.backend ? [fastest] : [fastest, 'wasm']))
        yield* ratesOn(backend, side, options, gauge);
    } finally {
      await gauge.dispose();
    }
    for (const [name, most] of [
      ['single-phase', 110],
      ['color-gradient', 220],
    ] as const) {
      const value = (await peakBytes(cavity(side, name !== 'single-phase'), options)) / side ** 3;
      yield {
        name: `peak memory, ${name}`,
        value,
        unit: 'bytes a cell',
        ...(!options.size && { target: `${most} or less`, met: value <= most }),
      };
    }
  },
};
