import type { Program } from '../../kernel/program.js';
import type { Arena } from '../arena.js';
import type { Backend, BackendProvider, Kernel } from '../backend.js';
import { argumentSlot, spansSlot, Table } from '../cpu/table.js';
import { combine, precisionObstacle } from '../gpu.js';
import { findAdapter } from './adapter.js';
import type { Adapter, Connection, FindWebGpu } from './adapter.js';
import { generateFold, generateWgsl, pieceCells, wordsOf, workgroupSize } from './generate.js';
import { Mirror, sizeObstacle } from './mirror.js';

/** Beyond these, each thread takes several cells. A reduction reads back one number for each workgroup. */
const [mostWorkgroups, mostReducingWorkgroups] = [65_535, 1024];

class WebGpuBackend implements Backend {
  readonly name = 'webgpu';
  readonly threads = 1;
  readonly description: string;
  readonly device: Mirror;
  /** Many halo and boundary kernels have the same source. */
  private readonly pipelines = new Map<string, Promise<GPUComputePipeline>>();

  constructor(
    adapter: Adapter,
    private readonly connection: Connection,
    private readonly arena: Arena,
  ) {
    this.description = adapter.description;
    this.device = new Mirror(connection, arena, adapter.bufferBytes);
  }

  compile(programs: readonly Program[]): Promise<Kernel[]> {
    return Promise.all(programs.map((program) => this.kernel(program)));
  }

  async dispose(): Promise<void> {
    this.connection.device.destroy();
  }

  private pipeline(code: string): Promise<GPUComputePipeline> {
    const { device } = this.connection;
    if (!this.pipelines.has(code)) {
      const layout = device.createPipelineLayout({ bindGroupLayouts: [this.device.layout] });
      const compute = { module: device.createShaderModule({ code }) };
      this.pipelines.set(code, this.connection.settle(device.createComputePipelineAsync({ layout, compute })));
    }
    return this.pipelines.get(code)!;
  }

  private async kernel(program: Program): Promise<Kernel> {
    const { arena, device } = this;
    const { reductions, preamble, types } = program;
    const pipeline = await this.pipeline(generateWgsl(program));
    const folding = reductions.length ? await this.pipeline(generateFold(reductions)) : undefined;
    const foldWords = new Int32Array(2 + reductions.length);
    const table = new Table(program);
    const slots = wordsOf(table);
    const words = new Int32Array(slots.count);
    const reals = new Float32Array(words.buffer);
    const inputs = preamble.filter((statement) => statement.kind === 'argument');
    const partials = reductions.length ? arena.allocate(4 * reductions.length * mostReducingWorkgroups) : undefined;

    return ({ storages, arguments: values, size, spans, results }) => {
      if (!size) return combine(reductions, new Float32Array(0), results);
      for (const { slot, target } of inputs)
        (types[target] === 'real' ? reals : words)[argumentSlot(slot)] = values[slot];
      for (const { slot, binding, component, offset } of table.pointers) {
        const { origins, strides } = storages[binding];
        words[slot] = origins[component] / 4;
        for (let axis = 0; axis < offset.length; axis++) words[slot] += offset[axis] * strides[axis];
      }
      const pieces = spans && device.piecesOf(spans);
      const threads = pieces ? pieces.count * pieceCells : size;
      const workgroups = Math.min(
        Math.ceil(threads / workgroupSize),
        partials ? mostReducingWorkgroups : mostWorkgroups,
      );
      words[spansSlot] = (pieces?.block.address ?? 0) / 4;
      words[slots.threads] = threads;
      words[slots.partials] = (partials?.address ?? 0) / 4;
      device.dispatch(pipeline, words, workgroups);
      if (!partials) return;
      const [{ address }, count] = [partials, reductions.length * workgroups];
      const totals = storages.at(program.bindings.length);
      if (totals) {
        foldWords[0] = address / 4;
        foldWords[1] = workgroups;
        totals.origins.forEach((origin, slot) => (foldWords[2 + slot] = origin / 4));
        return device.dispatch(folding!, foldWords, 1);
      }
      return device
        .download({ block: { address, bytes: 4 * count } })
        .then(() => combine(reductions, arena.view('real', address, count) as Float32Array, results));
    };
  }
}

/** Generated WGSL, with the same fused sweeps and in-place streaming as on the CPU. */
export function webGpuBackend(find: FindWebGpu): BackendProvider {
  let search: Promise<Adapter | string> | undefined;
  const found = (): Promise<Adapter | string> => (search ??= findAdapter(find));
  return {
    name: 'webgpu',
    async obstacle(needs) {
      const adapter = precisionObstacle(needs) ?? (await found());
      return typeof adapter === 'string' ? adapter : sizeObstacle(needs.bytes, adapter.bufferBytes);
    },
    async profile() {
      const { description, software } = (await found()) as Adapter;
      return { description, drawback: software ? `its device is ${description}` : undefined };
    },
    source: generateWgsl,
    async create(arena) {
      const adapter = (await found()) as Adapter;
      return new WebGpuBackend(adapter, await adapter.open(), arena);
    },
  };
}
