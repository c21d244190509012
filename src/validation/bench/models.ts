import { checkScene, InputError, quote, suggest } from '../../node.js';
import type { Scene } from '../../node.js';
import { inTurn, simulate } from '../case.js';
import { firstAccepted, modelNames } from '../materials.js';
import type { Materials } from '../materials.js';
import { BandwidthGauge } from './bandwidth.js';
import { warmUp } from './benchmark.js';
import type { Benchmark, BenchOptions, Measured } from './benchmark.js';

/** Of its own limit, what a lattice model of two fluids should reach on `native`. */
const wantedShare = 40;
const profiledSteps = 4;

/** A box of walls, one of them moving, round a drop whose radius is a quarter of its side. */
function box(model: string, size: number[], { fluids, tension }: Materials): Scene {
  const along = (speed: number): number[] => size.map((_, axis) => (axis ? 0 : speed));
  const shape = { type: 'sphere', center: size.map((side) => side / 2), radius: size[0] / 4 };
  return {
    units: 'lattice',
    domain: { size },
    model,
    fluids,
    interfaces: fluids.water ? [{ between: ['oil', 'water'], tension }] : [],
    entities: {
      lid: { face: 'y+', wall: { velocity: along(0.02) } },
      drop: { shape, velocity: along(0.01), ...(fluids.water && { fill: 'water' }) },
    },
    run: { steps: 10 },
  } as Scene;
}

/** The box as a cube, or as a square of as many cells for a model that has no third dimension. */
export async function boxFor(model: string, side: number): Promise<Scene> {
  if (!modelNames.includes(model))
    throw new InputError(`There is no model ${quote(model)}. ${suggest(model, modelNames)}`);
  const square = Math.round(side ** 1.5);
  return (
    (await firstAccepted((materials) => box(model, [side, side, side], materials))) ??
    (await firstAccepted((materials) => box(model, [square, square], materials)))!
  );
}

async function measure(scene: Scene, options: BenchOptions, gauge: BandwidthGauge): Promise<Measured[]> {
  return simulate(scene, options, async (simulation) => {
    const { engine, world, prepared } = simulation;
    const cells = world.grid.cellCount;
    await warmUp((steps) => simulation.advance(steps));
    const { secondsPerStep, bandwidth } = await gauge.beside((steps) => simulation.advance(steps));
    const rate = cells / secondsPerStep;
    engine.startProfile();
    await simulation.advance(profiledSteps);
    const moved = engine.profile.reduce((total, { bytes }) => total + bytes, 0) / profiledSteps / cells;
    const share = (100 * rate * moved) / bandwidth;
    const onLattice = !engine.profile.some(({ over, runs }) => over === 'host' && runs === profiledSteps);
    const judged = onLattice && engine.backend.name === 'native' && Object.keys(scene.fluids).length > 1;
    const name = `${prepared.chosen.model.name}, ${world.grid.size.join(' × ')}, ${engine.backend.name}`;
    return [
      { name, value: rate / 1e6, unit: 'MLUPS' },
      { name: `${name}: stored`, value: prepared.plan.bytes / cells, unit: 'bytes a cell' },
      { name: `${name}: moved`, value: moved, unit: 'bytes an update' },
      { name: `${name}: bandwidth meanwhile`, value: bandwidth / 1e9, unit: 'GB/s' },
      {
        name: `${name}: share of its limit`,
        value: share,
        unit: '%',
        ...(judged && { target: `${wantedShare} or more`, met: share >= wantedShare }),
      },
    ];
  });
}

export const modelsBenchmark: Benchmark = {
  name: 'models',
  async *run(options) {
    const side = options.size ?? 128;
    const scenes = await inTurn(options.models ?? modelNames, (model) => boxFor(model, side));
    const gauge = await BandwidthGauge.create(side ** 3 * 200, options.threads);
    try {
      yield { name: 'in-place memory bandwidth', value: gauge.firstReading / 1e9, unit: 'GB/s' };
      for (const scene of scenes) {
        const fastest = (await checkScene(scene, options)).backend;
        for (const backend of new Set(options.backend ? [fastest] : [fastest, 'wasm']))
          yield* await measure(scene, { ...options, backend }, gauge);
      }
    } finally {
      await gauge.dispose();
    }
  },
};
