import { rename } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../engine/index.js';
import type { Ranks } from '../engine/index.js';
import type { Simulation } from '../scene/simulation.js';
import { Checkpoint, DamagedCheckpoint, writeCheckpoint } from './checkpoint.js';
import type { Circumstances } from './checkpoint.js';
import { changing, namesIn, numbered, remove, stepOf } from './files.js';

/** The checkpoints of one run: the latest, and the one before. */
export class Checkpoints {
  readonly folder: string;

  constructor(out: string) {
    this.folder = join(out, 'checkpoints');
  }

  pathFor(step: number): string {
    return join(this.folder, numbered('checkpoint', step, 'bin'));
  }

  async save(simulation: Simulation, circumstances: Circumstances): Promise<void> {
    await writeCheckpoint(this.pathFor(simulation.instant.step), simulation, circumstances);
    await simulation.world.grid.ranks.byLeader(async () => {
      for (const step of (await this.steps()).slice(2)) await remove(this.pathFor(step));
    });
  }

  /** The checkpoint that the leading rank finds and verifies, on every rank. */
  async share(ranks: Ranks, find: () => Promise<Checkpoint | undefined>): Promise<Checkpoint | undefined> {
    const found = ranks.leads ? await find() : undefined;
    const [step] = ranks.gather(found?.step);
    return found ?? (step === undefined ? undefined : Checkpoint.open(this.pathFor(step), true));
  }

  /** The latest that is whole. There is none only if there is no checkpoint at all. */
  async latest(warn: (message: string) => void): Promise<Checkpoint | undefined> {
    const damage: string[] = [];
    for (const step of await this.steps()) {
      try {
        const checkpoint = await Checkpoint.open(this.pathFor(step));
        if (checkpoint.step !== step) throw new DamagedCheckpoint(checkpoint.path, `it holds step ${checkpoint.step}`);
        for (const message of damage) warn(`${message} The one before, of step ${step}, is used.`);
        return checkpoint;
      } catch (error) {
        if (!(error instanceof DamagedCheckpoint)) throw error;
        damage.push(error.message);
      }
    }
    if (!damage.length) return undefined;
    throw new InputError(
      `${damage.join('\n')}\nNo whole checkpoint is left. Put back a copy, or start again with --overwrite.`,
    );
  }

  /** Takes the damaged checkpoints, which are those after the one in use, out of the way. */
  async setAsideAfter(step: number): Promise<void> {
    for (const path of (await this.steps()).filter((other) => other > step).map((other) => this.pathFor(other)))
      await changing(path, () => rename(path, `${path}.damaged`));
  }

  /** Latest first. */
  private async steps(): Promise<number[]> {
    const names = (await namesIn(this.folder)).filter((name) => /^checkpoint-\d{8,}\.bin$/.test(name));
    return names.map((name) => stepOf(name)!).sort((a, b) => b - a);
  }
}
