import type { Program } from '../../kernel/program.js';
import type { Launch } from '../backend.js';
import { combine } from '../gpu.js';
import type { Fields } from './fields.js';
import { evaluationSource, gatherSource, inputsOf, placementSource, reductionSource, stackSource } from './generate.js';
import { paddedLength } from './machine.js';
import type { Machine, Texture } from './machine.js';
import { planProgram } from './plan.js';
import type { Plan, Write } from './plan.js';
import { invert } from './scatter.js';

/** Threads for each reduction: few enough to read back, and many enough that each sums few numbers in f32. */
const mostReducingThreads = 1024;

/** One program: a kernel that lists its results, then one for each field that takes them in. */
export class Sweep {
  private readonly plan: Plan;
  private readonly sources: Record<'evaluation' | 'placement' | 'gather' | 'reduction' | 'fold', string>;
  private readonly chains = new Map<Write, Texture[]>();
  /** All that the chains were made from. */
  private steeredBy: readonly unknown[] = [];

  constructor(
    private readonly program: Program,
    private readonly machine: Machine,
    private readonly fields: Fields,
  ) {
    const { mode } = machine;
    this.plan = planProgram(program);
    this.sources = {
      evaluation: evaluationSource(program, this.plan, mode),
      placement: placementSource(mode, program.domain === 'cells'),
      gather: gatherSource(mode),
      reduction: reductionSource(mode, program.reductions),
      fold: reductionSource({ ...mode, lanes: 1 }, program.reductions),
    };
  }

  async run(launch: Launch): Promise<void> {
    const { machine, fields, plan, sources } = this;
    const { reductions } = this.program;
    const { storages, size, spans, results } = launch;
    if (!size || !plan.outputs.length) return combine(reductions, new Float32Array(0), results);
    const textures: Texture[] = [];
    for (const storage of storages) textures.push(await fields.textureOf(storage));
    const region = spans && (await fields.regionOf(spans, size));
    const listed = await this.evaluate(launch, textures, region?.cells);
    await this.steer(launch, textures, listed);

    for (const write of plan.writes) {
      const old = textures[write.binding];
      const own = [write.first, ...(region ? [region.rows.length, region.rows] : [size])];
      const [source, inputs] = write.scattered ? [sources.gather, this.chains.get(write)!] : [sources.placement, own];
      fields.replace(storages[write.binding], await machine.run(source, old, [old, listed, ...inputs]));
    }
    if (reductions.length) await this.reduce(launch, listed);
    machine.free(listed);
  }

  private async reduce({ storages, size, results }: Launch, listed: Texture): Promise<void> {
    const { machine, plan, sources } = this;
    const { reductions, bindings } = this.program;
    const components = reductions.length;
    const threads = paddedLength(Math.min(Math.ceil(Math.sqrt(size)), mostReducingThreads));
    const partials = await machine.run(sources.reduction, { length: threads, components }, [
      listed,
      plan.reduced,
      size,
      threads,
    ]);
    const totals = storages.at(bindings.length);
    if (totals) {
      const shape = { length: paddedLength(1), components };
      this.fields.replace(totals, await machine.run(sources.fold, shape, [partials, 0, threads, 1]));
    } else combine(reductions, await machine.download(partials), results);
    machine.free(partials);
  }

  private async evaluate(launch: Launch, textures: readonly Texture[], cells?: Texture): Promise<Texture> {
    const { machine, plan } = this;
    const { lanes } = machine.mode;
    const stacks: Texture[] = [];
    const inputs: Texture[] = [];
    for (const [first, ...others] of inputsOf(plan, machine.mode)) {
      let lower = textures[first];
      for (const upper of others.map((binding) => textures[binding])) {
        const shape = { length: Math.max(lower.length, upper.length), components: lower.components + upper.components };
        lower = await machine.run(stackSource, shape, [lower, lower.length, upper, upper.length, lower.components]);
        stacks.push(lower);
      }
      inputs.push(lower);
    }
    const strides = [0, 1, 2].map((axis) => launch.spans?.strides[axis] ?? 0);
    const listed = await machine.run(
      this.sources.evaluation,
      { length: paddedLength(launch.size), components: Math.ceil(plan.outputs.length / lanes), lanes },
      [...inputs, launch.size, ...(cells ? [cells, ...strides] : []), ...launch.arguments],
    );
    machine.free(...stacks);
    return listed;
  }

  /** Reads back where the scatters land, but only when that may have changed: for a boundary, once. */
  private async steer(launch: Launch, textures: readonly Texture[], listed: Texture): Promise<void> {
    const { machine, plan } = this;
    const writes = plan.writes.filter(({ scattered }) => scattered);
    if (!writes.length) return;
    const present = [
      launch.size,
      ...writes.map(({ binding }) => textures[binding].length),
      ...plan.steering.bindings.map((binding) => textures[binding]),
      ...plan.steering.slots.map((slot) => launch.arguments[slot]),
    ];
    if (present.every((value, index) => value === this.steeredBy[index])) return;
    const values = await machine.download(listed);
    for (const write of writes) {
      const target = textures[write.binding];
      const { heads, links } = invert(plan, write, target, { ...listed, values }, launch.size);
      machine.free(...(this.chains.get(write) ?? []));
      this.chains.set(write, [await machine.upload(heads, target.components), await machine.upload(links, 4)]);
    }
    this.steeredBy = present;
  }
}
