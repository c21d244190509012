import { Option } from 'commander';
import type { Command } from 'commander';
import { initScene, writeSceneSchema } from '../node/init.js';
import { bundledPath, bundledScenes, loadSource } from '../node/scenes.js';
import { printResult, table } from './terminal.js';

async function list(command: Command): Promise<void> {
  const examples = await Promise.all(
    bundledScenes().map(async (name) => {
      const { description = '' } = (await loadSource(bundledPath(name))).data as { description?: string };
      return { name, description };
    }),
  );
  printResult(command, examples, () => table(examples.map(({ name, description }) => [name, description])));
}

export function addInit(program: Command): void {
  program
    .command('init')
    .description('write a commented scene, with a JSON Schema for your editor')
    .argument('[example]', 'the bundled scene to start from')
    .option('--out <path>', 'a folder, or a file that ends in .yaml')
    .option('--list', 'list the examples')
    .addOption(
      new Option('--schema <scene>', "write only a scene's JSON Schema, with its plug-ins' keys").conflicts([
        'out',
        'list',
      ]),
    )
    .action(
      async (
        example: string | undefined,
        options: { out?: string; list?: true; schema?: string },
        command: Command,
      ) => {
        if (options.list) return list(command);
        const files = options.schema ? [await writeSceneSchema(options.schema)] : await initScene(example, options.out);
        printResult(command, { files }, () => `Wrote ${files.join(', ')}`);
      },
    );
}
