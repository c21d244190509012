// One rank of a job that runs several scenes, as starting a job costs more than a small scene.
import { readFileSync, writeFileSync } from 'node:fs';
import { joinRanks, runScene } from '../../dist/node.js';
import * as plugins from './plugins.js';

const [file] = process.argv.slice(2);
const outcomes = {};
for (const [name, { scene, plugin, ...options }] of Object.entries(JSON.parse(readFileSync(file, 'utf8')))) {
  const seen = { events: [] };
  const onStart = (simulation) => {
    seen.blocks = simulation.world.grid.blocks;
    simulation.events$.subscribe((event) => seen.events.push(event));
    simulation.progress$.subscribe(() => (seen.bytesSent = simulation.engine.bytesSent));
  };
  const settings = {
    backend: 'wasm',
    threads: 1,
    mpi: true,
    plugins: plugin && [plugins[plugin]],
    onStart,
    ...options,
  };
  const summary = await runScene(scene, settings).catch(({ message }) => ({ error: message }));
  outcomes[name] = { ...summary, ...seen };
}
if (joinRanks().leads) writeFileSync(file, JSON.stringify(outcomes));
