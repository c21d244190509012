import { onTestFinished } from 'vitest';
import { Engine, planEngine } from '../../src/engine/engine.js';
import { Schedule } from '../../src/engine/schedule.js';
import { nodePlatform } from '../../src/node/platform.js';

/** The bare engine on a world and its systems, initialised. */
export async function engineFor(world, systems, backend = 'wasm', threads = 1, platform = nodePlatform) {
  const plan = await planEngine(world, new Schedule(world, systems), platform, backend);
  const engine = await Engine.create(plan, platform, threads);
  onTestFinished(() => engine.dispose());
  await engine.initialize();
  return engine;
}

/** A field's numbers, cell by cell. */
export async function valuesOf(engine, field) {
  const arrays = await engine.host.read(field);
  const values = [];
  field.domain.forEachCell((index) => values.push(...arrays.map((array) => array[index])));
  return values;
}
