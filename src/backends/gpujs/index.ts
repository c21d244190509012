import type { BackendProvider, Kernel } from '../backend.js';
import { precisionObstacle } from '../gpu.js';
import type { FindWebGpu } from '../webgpu/adapter.js';
import { Fields } from './fields.js';
import { evaluationSource } from './generate.js';
import type { LoadLibrary } from './library.js';
import { Machine } from './machine.js';
import { findMode, plainLayout } from './modes.js';
import type { Mode } from './modes.js';
import { planProgram } from './plan.js';
import { Sweep } from './sweep.js';

/** Kernels for gpu.js, in whichever of its modes the platform has. */
export function gpuJsBackend(load: LoadLibrary, findWebGpu: FindWebGpu): BackendProvider {
  let search: Promise<Mode> | undefined;
  const found = (): Promise<Mode> => (search ??= findMode(findWebGpu));
  return {
    name: 'gpujs',
    obstacle: async (needs) => precisionObstacle(needs),
    profile: async () => ({
      description: (await found()).description,
      drawback: 'it copies whole fields where the others work in place',
      readsBackAfter: (program) => planProgram(program).steering.bindings,
    }),
    source: (program) => evaluationSource(program, planProgram(program), plainLayout),
    async create(arena) {
      const [library, mode] = await Promise.all([load(), found()]);
      const session = await mode.open(library);
      const machine = new Machine(library, mode, session);
      const device = new Fields(machine, arena);
      // A launch is several kernels, and frees textures that another launch under way might still need.
      let queue: Promise<unknown> = Promise.resolve();
      const inTurn =
        (sweep: Sweep): Kernel =>
        (launch) => {
          const run = (): Promise<void> => sweep.run(launch);
          return (queue = queue.then(run, run));
        };
      return {
        name: 'gpujs',
        description: mode.description,
        threads: 1,
        device,
        compile: async (programs) => programs.map((program) => inTurn(new Sweep(program, machine, device))),
        async dispose() {
          await session.gpu.destroy().finally(() => session.close());
        },
      };
    },
  };
}
