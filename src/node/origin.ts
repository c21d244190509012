import * as z from 'zod';
import { InputError, quote } from '../engine/index.js';
import { asWritten, differencesFrom } from '../scene/differences.js';
import type { Platform } from '../scene/platform.js';
import { prepare } from '../scene/prepare.js';
import type { Prepared, SimulationOptions } from '../scene/prepare.js';
import { digestOf } from './files.js';

export const originSchema = z.object({
  scene: z.record(z.string(), z.unknown()),
  dt: z.number().positive(),
  /** The path and the SHA-256 of each file that the scene reads. */
  files: z.array(z.tuple([z.string(), z.string()])),
});

/** What a run was started from. */
export type Origin = z.output<typeof originSchema>;

const digests = new WeakMap<Platform, Map<string, string>>();

/** The platform for one scene, which remembers the files that are read through it. */
export function notingFiles(platform: Platform): Platform {
  const files = new Map<string, string>();
  const noting: Platform = {
    ...platform,
    async readFile(path, ...rest) {
      const content = await platform.readFile(path, ...rest);
      files.set(path, digestOf(content));
      return content;
    },
  };
  digests.set(noting, files);
  return noting;
}

export function originOf(prepared: Prepared): Origin {
  return {
    scene: asWritten(prepared),
    dt: prepared.scene.units.dt,
    files: [...(digests.get(prepared.platform) ?? [])],
  };
}

const mostDifferences = 20;

/** The scene, ready to continue the run in a folder. It is refused if it would give another result. */
export async function continuing(
  origin: Origin,
  prepared: Prepared,
  folder: string,
  options: SimulationOptions,
): Promise<Prepared> {
  const { scene, platform } = prepared;
  const differences = differencesFrom(origin.scene, prepared);
  const sameStep = origin.dt === scene.units.dt;
  if (!sameStep && scene.data.run.dt) differences.push(`run.dt: was ${origin.dt}, and is now ${scene.units.dt}`);
  for (const [path, digest] of origin.files) {
    const content = await platform.readFile(path, scene.source.name).catch(() => undefined);
    if (!content || digestOf(content) !== digest)
      differences.push(`the file ${quote(path)} ${content ? 'has changed' : 'is gone'}`);
  }
  if (differences.length) {
    const rest = differences.length - mostDifferences;
    const lines = [...differences.slice(0, mostDifferences), ...(rest > 0 ? [`and ${rest} more`] : [])];
    throw new InputError(
      `Cannot resume the run in ${folder}, as the scene has changed other than in its length or output:\n  ` +
        `${lines.join('\n  ')}\nUndo that, or start a new run in another folder with --out.`,
    );
  }
  if (sameStep) return prepared;
  // The step that is chosen for the user may depend on the length of the run.
  const data = scene.source.data as { run: object };
  return prepare({ ...scene.source, data: { ...data, run: { ...data.run, dt: origin.dt } } }, platform, options);
}
