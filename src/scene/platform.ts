import type { Hardware } from '../engine/engine.js';

/** What differs between Node and a browser. Paths are relative to the scene file that names them. */
export interface Platform extends Hardware {
  readFile(path: string, scene: string): Promise<Uint8Array>;
  importModule(path: string, scene: string): Promise<unknown>;
}
