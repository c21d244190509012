import { InvalidArgumentError } from 'commander';
import type { Command } from 'commander';
import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { cp } from 'node:fs/promises';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { basename, dirname, join } from 'node:path';
import { findScene, InputError, packageRoot, quote } from '../node.js';
import { printResult, say } from './terminal.js';
import { ownCatalog } from './view/catalog.js';
import type { Target } from './view/catalog.js';
import { loopback, serveViewer } from './view/server.js';

const site = join(packageRoot, 'dist', 'viewer');
const usualPort = 8642;

function portNumber(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535) throw new InvalidArgumentError('Give a number from 0 to 65535.');
  return Number(text);
}

async function targetOf(name?: string): Promise<Target> {
  if (name === undefined) return {};
  if (statSync(name, { throwIfNoEntry: false })?.isDirectory()) {
    const folder = realpathSync(name);
    const { scenes, recordings } = await ownCatalog({ folder });
    if (scenes.length + recordings.length) return { folder };
    throw new InputError(`${quote(name)} holds no scene and no output. Name a folder that "meniscus run" wrote.`);
  }
  if (findScene(name) !== name) return { bundled: name };
  const file = realpathSync(name);
  return { folder: dirname(file), scene: basename(file) };
}

/** Without a port, it takes the usual one, or any if that is in use. */
async function listen(target: Target, port?: number): Promise<Server> {
  try {
    return await serveViewer(site, target, port ?? usualPort);
  } catch (cause) {
    if (port === undefined) return listen(target, 0);
    throw new InputError(`Cannot serve on port ${port}: ${(cause as Error).message}. Choose another.`, { cause });
  }
}

async function exportSite(folder: string): Promise<void> {
  try {
    if (existsSync(folder) && readdirSync(folder).length) throw new Error('it is not empty');
    await cp(site, folder, { recursive: true });
  } catch (cause) {
    throw new InputError(`Cannot export to ${quote(folder)}: ${(cause as Error).message}. Name a new folder.`, {
      cause,
    });
  }
}

export function addView(program: Command): void {
  program
    .command('view')
    .description('run scenes and play back output in a browser')
    .argument('[target]', 'a scene, an output folder, or a folder that holds several')
    .option('--port <number>', `on ${loopback}; 0 takes any free one (default: ${usualPort} if it is free)`, portNumber)
    .option('--export <folder>', 'write the viewer as static files, to host anywhere')
    .action(async (name: string | undefined, options: { port?: number; export?: string }, command: Command) => {
      const folder = options.export;
      if (folder !== undefined) {
        if (name) throw new InputError('--export takes no scene. Add yours to catalog.json in the exported folder.');
        await exportSite(folder);
        return printResult(command, { folder }, () => `The viewer is in ${folder}`);
      }
      const target = await targetOf(name);
      const { port } = (await listen(target, options.port)).address() as AddressInfo;
      const url = `http://${loopback}:${port}/`;
      say(`Serving the viewer${target.folder ? ` and ${target.folder}` : ''} to this machine only. Ctrl-C stops it.`);
      printResult(command, { url }, () => url);
    });
}
