import { InvalidArgumentError } from 'commander';
import type { Command } from 'commander';

export function wholeNumber(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('Give a whole number, 1 or more.');
  return Number(text);
}

export const commaList = (text: string): string[] => text.split(',').map((name) => name.trim());

function assignment(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, name, value] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError('Write it as NAME=VALUE, such as speed="2 mm/s".');
  return { ...earlier, [name.trim()]: value };
}

export function withHardware(command: Command): Command {
  return command
    .option('--backend <name>', 'auto, js, wasm, native, gpujs or webgpu')
    .option('--threads <count>', 'all cores unless given', wholeNumber);
}

/** The scene argument, and the options that become `SimulationOptions`. */
export function withScene(command: Command): Command {
  return withHardware(
    command
      .argument('<scene>', 'a scene file, or the name of a bundled scene')
      .option('--set <name=value>', "override one of the scene's params", assignment),
  );
}
