import type { Ranks } from '../engine/index.js';
import { DivergedError } from '../scene/divergence.js';
import { mlupsOf } from '../scene/simulation.js';
import type { Frame, Simulation, Summary } from '../scene/simulation.js';
import { watchdogOf } from '../scene/watchdog.js';
import { Checkpoint } from './checkpoint.js';
import { Checkpoints } from './checkpoints.js';
import { flush, writeJson } from './files.js';
import { Frames } from './frames.js';
import { History } from './history.js';
import { originOf } from './origin.js';
import { OutputFolder } from './output.js';

/** Between checkpoints, when the scene does not say. */
const usualMilliseconds = 5 * 60_000;

/** Writes a simulation's probes, frames, checkpoints and summary into a folder. */
export class Recording {
  private readonly folder: OutputFolder;
  private readonly checkpoints: Checkpoints;
  private readonly history: History;
  private readonly frames: Frames;
  private saved: { step?: number; at: number };

  private constructor(
    out: string,
    private readonly simulation: Simulation,
    private readonly resumed?: Checkpoint,
  ) {
    this.folder = new OutputFolder(out);
    this.checkpoints = new Checkpoints(out);
    this.history = new History(this.folder.history, simulation, resumed?.header.ledger.columns);
    this.frames = new Frames(out, simulation, resumed?.header.ledger);
    this.saved = { step: resumed?.step, at: performance.now() };
  }

  /** Takes the folder back to the checkpoint that the simulation was restored from, or empties it. */
  static async open(out: string, simulation: Simulation, checkpoint?: Checkpoint): Promise<Recording> {
    const recording = new Recording(out, simulation, checkpoint);
    const { folder, history, ranks } = recording;
    const { prepared, loop } = simulation;
    await (checkpoint ? recording.returnTo(checkpoint) : ranks.byLeader(() => folder.clear(prepared)));
    await ranks.byLeader(() => folder.claim(prepared));
    simulation.consume(simulation.probes$, (sample) => history.write(sample));
    if (prepared.output.formats.length) simulation.consume(simulation.frames$, (frame) => recording.writeFrame(frame));
    const { checkpointInterval } = prepared.timing;
    // As the last observation of its step, a checkpoint follows all the output that it counts.
    loop.add({
      interval: checkpointInterval ?? watchdogOf(simulation).interval,
      async observe() {
        const due =
          checkpointInterval || !loop.step || ranks.any(performance.now() - recording.saved.at > usualMilliseconds);
        if (due && !loop.stopping) await recording.save();
      },
    });
    return recording;
  }

  /** Runs the simulation to its end. `signal` cuts short the search that follows a divergence. */
  async run(signal?: AbortSignal): Promise<Summary> {
    try {
      const summary = await this.simulation.run();
      await this.save(summary.stopped);
      const complete = { ...summary, mlups: this.mlups };
      await this.ranks.byLeader(() => writeJson(this.folder.summary, complete));
      return complete;
    } catch (error) {
      throw error instanceof DivergedError ? await this.salvage(error, signal) : error;
    }
  }

  private get ranks(): Ranks {
    return this.simulation.world.grid.ranks;
  }

  private get mlups(): number {
    return mlupsOf(this.simulation) || (this.resumed?.header.mlups ?? 0);
  }

  private get tolerance(): number | undefined {
    return this.simulation.prepared.scene.data.run.steady?.value;
  }

  private async returnTo(checkpoint: Checkpoint): Promise<void> {
    const { simulation, tolerance } = this;
    const { step, header } = checkpoint;
    await checkpoint.remind(simulation);
    await this.ranks.byLeader(async () => {
      await this.checkpoints.setAsideAfter(step);
      await this.folder.cutBackTo(step);
    });
    await this.history.cutBackTo(step);
    for (const file of this.ranks.leads ? this.frames.growingFiles : [])
      await file.cutBack((text) => simulation.prepared.context.warn(undefined, text));
    if (header.steady && tolerance && header.steady <= tolerance) simulation.stop('steady');
  }

  private async writeFrame(frame: Frame): Promise<void> {
    await watchdogOf(this.simulation).checkFrame(frame);
    await this.frames.write(frame);
  }

  private async save(stopped?: string): Promise<void> {
    const { simulation, history, frames } = this;
    const { step } = simulation.instant;
    if (step === this.saved.step) return;
    await watchdogOf(simulation).check();
    if (this.ranks.leads) await Promise.all([flush(history.path), ...frames.growingFiles.map((file) => file.flush())]);
    await this.checkpoints.save(simulation, {
      origin: originOf(simulation.prepared),
      ledger: { ...frames.ledger, columns: history.columns },
      steady: stopped === 'steady' ? this.tolerance : undefined,
      mlups: this.mlups,
    });
    this.saved = { step, at: performance.now() };
  }

  /**
   * Repeats the steps from the last checkpoint to the watchdog's last good look, which saves keeping a copy of the
   * state during the run. It records that state, then goes on one step at a time to where the trouble begins.
   */
  private async salvage(error: DivergedError, signal?: AbortSignal): Promise<DivergedError> {
    const { simulation } = this;
    const { engine, loop, prepared } = simulation;
    const watchdog = watchdogOf(simulation);
    let [summary, kept] = [undefined as Summary | undefined, ''];
    try {
      if (this.saved.step !== undefined) {
        engine.events$.next({ type: 'diverged', message: error.message });
        const path = this.checkpoints.pathFor(this.saved.step);
        const checkpoint = (await this.checkpoints.share(this.ranks, () => Checkpoint.open(path)))!;
        const rewind = (): Promise<void> =>
          checkpoint.restore(engine, prepared.scene.parameters).then(() => engine.refresh());
        const good = watchdog.lastGood ?? { step: 0, total: NaN };
        await rewind();
        while (loop.step < good.step && !this.ranks.any(Boolean(signal?.aborted))) {
          await engine.advance(Math.min(10, good.step - loop.step));
          await new Promise(setImmediate);
        }
        // Params that were set during the run make the steps come out differently this time.
        const repeated = loop.step === checkpoint.step || (await watchdog.measure()).total === good.total;
        if (!repeated) await rewind();
        await this.save();
        kept = `\nThe last good state, of step ${loop.step}, is in ${this.checkpoints.pathFor(loop.step)}.`;
        summary = await simulation.summary('diverged');
        if (repeated) {
          if (prepared.output.formats.length && loop.step < error.divergence.step)
            await this.writeFrame(await simulation.blockFrame());
          error = (await this.firstFault(error.divergence.step).catch((failure) => watchdog.explain(failure))) ?? error;
        }
      }
      summary ??= await simulation.summary('diverged').then((found) => ({ ...found, probes: {} }));
      error.summary = summary;
      await this.ranks.byLeader(() => writeJson(this.folder.summary, { ...summary, divergence: error.divergence }));
    } catch (failure) {
      kept += `\nSaving the last good state then failed: ${(failure as Error).message}`;
    }
    error.message += kept;
    return error;
  }

  private async firstFault(lastStep: number): Promise<DivergedError | undefined> {
    const { simulation } = this;
    while (simulation.instant.step < lastStep) {
      await simulation.engine.advance(1);
      const found = await watchdogOf(simulation).diagnose();
      if (found) return found;
    }
    return undefined;
  }
}
