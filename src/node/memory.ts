import { freemem, hostname, totalmem } from 'node:os';
import { volumeOf } from '../engine/index.js';
import type { Prepared } from '../scene/prepare.js';

/** Node, the library and the compiled kernels. */
const programBytes = 100 * 2 ** 20;

/** What the machine has, or the part of it that a container allows. */
export const machineBytes = (): number => Math.min(totalmem(), process.constrainedMemory() || Infinity);

/** The fields, the cells' labels, and one frame, on this rank. */
export function neededBytes({ plan, context, output }: Prepared): number {
  const cellCount = volumeOf(context.grid.block);
  const numbers = output.fields.reduce(
    (total, name) => total + (context.fields.get(name)?.shape === 'vector' ? 3 : 1),
    0,
  );
  return programBytes + plan.bytes + cellCount * (2 + numbers * (plan.world.precision === 'f32' ? 4 : 8));
}

const gibibytes = (bytes: number): string => `${(bytes / 2 ** 30).toFixed(1)} GiB`;

export function checkMemory(prepared: Prepared, limit = machineBytes(), free = freemem()): void {
  const { scene, context, plan } = prepared;
  const { domain } = scene.data;
  const { ranks, size, split } = context.grid;
  const shares = ranks.gather({ host: hostname(), bytes: neededBytes(prepared) });
  const needed = shares.reduce((total, { host, bytes }) => total + (host === hostname() ? bytes : 0), 0);
  const need = `${size.join(' × ')} cells need ${gibibytes(needed)} of memory${split ? ' on one machine' : ''}`;
  // A job's limit may be one for each rank.
  if (split && (needed > totalmem() || shares[ranks.rank].bytes > limit))
    scene.fail(domain, `${need}, and it has ${gibibytes(limit)}. Spread the ranks over more machines.`);
  if (!split && needed > limit) {
    const shrink = ((limit - programBytes) / (needed - programBytes)) ** (1 / context.grid.dimensions);
    const fitting = context.grid.size.map((side) => Math.max(1, Math.floor(side * shrink))).join(' × ');
    const precision = plan.world.precision === 'f64' ? ', or "precision: f32"' : '';
    scene.fail(domain, `${need}, and this machine has ${gibibytes(limit)}. Use fewer than ${fitting}${precision}.`);
  }
  if (needed > free) context.warn(domain, `${need}, and only ${gibibytes(free)} is free. Close other programs.`);
}
