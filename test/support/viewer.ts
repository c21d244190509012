import { spawn } from 'node:child_process';
import { onTestFinished } from 'vitest';
import { cliPath } from './index.js';

/** Starts `meniscus view` on a free port, until the test ends. Gives its address. */
export function view(parameters = [], cwd?): Promise<string> {
  const server = spawn(process.execPath, [cliPath, 'view', '--port', '0', '--json', ...parameters], { cwd });
  onTestFinished(() => void server.kill());
  let [output, messages] = ['', ''];
  return new Promise((resolve, reject) => {
    server.stderr.on('data', (text) => (messages += text));
    server.stdout.on('data', (text) => (output += text).endsWith('}\n') && resolve(JSON.parse(output).url));
    server.on('close', () => reject(new Error(messages)));
  });
}

/** Plane Couette flow, in which the middle moves at half the lid's speed. */
export const couette = `description: A sliding lid.
params: { speed: 2 mm/s, gap: 1 mm }
domain:
  size: [2 * gap, gap]
  cells: [24, 12]
  periodic: [x]
fluids:
  oil: { density: 1000, viscosity: 20 mPa s }
entities:
  lid: { face: y+, wall: { velocity: [speed, 0] } }
probes:
  middle: { type: point, position: [gap, gap / 2], fields: [velocity] }
run: { time: 1000 s }
`;
