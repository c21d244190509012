import { readdir, readFile, stat } from 'node:fs/promises';
import { basename, join, posix } from 'node:path';
import { namesIn } from '../../node/files.js';
import { addressOf } from '../../viewer/protocol.js';
import type { Catalog, RecordingEntry, SceneEntry } from '../../viewer/protocol.js';

/** Where the server puts the user's folder. */
export const filesPrefix = 'files/';

/** Deep enough for out/<sweep>/<run>. */
const deepest = 3;
const largestScene = 2 ** 20;

/** What the user asked to see. */
export interface Target {
  /** The one folder that is served. */
  readonly folder?: string;
  /** A scene file in it. Without one, the folder is searched. */
  readonly scene?: string;
  readonly bundled?: string;
}

async function isScene(path: string): Promise<boolean> {
  if (!/\.(ya?ml|json)$/i.test(path) || (await stat(path)).size > largestScene) return false;
  // Without its zeros, UTF-16 spells these keys as UTF-8 does.
  const text = (await readFile(path, 'latin1')).replaceAll('\0', '');
  return /\bdomain["']?\s*:/.test(text) && /\bfluids["']?\s*:/.test(text);
}

/** The files that playback reads; none unless it is an output folder. */
async function recordedFiles(folder: string): Promise<string[]> {
  const top = (await namesIn(folder)).filter((name) => ['run.json', 'summary.json', 'probes.csv'].includes(name));
  const frames = ['vtk', 'vtk/pieces', 'npy'].map(async (format) =>
    (await namesIn(join(folder, format)))
      .filter((name) => /-\d{8,}\.(vti|vtp|npy)$/.test(name))
      .map((name) => `${format}/${name}`),
  );
  const files = [...top, ...(await Promise.all(frames)).flat()];
  // Alone, it may be a scene of that name.
  return String(files) === 'run.json' ? [] : files;
}

const sceneEntry = (path: string): SceneEntry => ({ name: path, address: filesPrefix + addressOf(path) });

async function search(root: string): Promise<Catalog> {
  const scenes: SceneEntry[] = [];
  const recordings: RecordingEntry[] = [];
  const visit = async (path: string, depth: number): Promise<void> => {
    const files = await recordedFiles(join(root, path));
    if (files.length)
      recordings.push({ name: path || basename(root), address: filesPrefix + addressOf(path && `${path}/`), files });
    for (const entry of await readdir(join(root, path), { withFileTypes: true }).catch(() => [])) {
      const inner = posix.join(path, entry.name);
      if (entry.name.startsWith('.') || entry.name === 'node_modules' || files.includes(entry.name)) continue;
      if (entry.isDirectory() && depth < deepest) await visit(inner, depth + 1);
      else if (entry.isFile() && (await isScene(join(root, inner)).catch(() => false))) scenes.push(sceneEntry(inner));
    }
  };
  await visit('', 0);
  const all = [...scenes, ...recordings];
  const start = all.length === 1 ? all[0] : recordings.find(({ address }) => address === filesPrefix);
  return { scenes, recordings, start: start?.address };
}

/** The user's own scenes and output folders. */
export async function ownCatalog({ folder, scene }: Target): Promise<Catalog> {
  if (scene) return { scenes: [sceneEntry(scene)], recordings: [], start: sceneEntry(scene).address };
  return folder ? search(folder) : { scenes: [], recordings: [] };
}

/** Made afresh for each load of the page, so that a reload shows the frames that a run has added. */
export async function catalogOf(site: string, target: Target): Promise<Catalog> {
  const bundled = JSON.parse(await readFile(join(site, 'catalog.json'), 'utf8')) as Catalog;
  const own = await ownCatalog(target);
  const start = own.start ?? bundled.scenes.find(({ name }) => name === target.bundled)?.address;
  return { scenes: [...own.scenes, ...bundled.scenes], recordings: own.recordings, start };
}
