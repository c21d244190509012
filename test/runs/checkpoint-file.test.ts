import fc from 'fast-check';
import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { InputError } from '../../src/node.js';
import { Checkpoint, DamagedCheckpoint, writeCheckpoint } from '../../src/node/checkpoint.js';
import { continuing, originOf } from '../../src/node/origin.js';
import { folderWith, start } from '../support/index.js';
import { cavity, readJson } from '../support/runs.js';

const fixture = join(import.meta.dirname, '../fixtures/format-1');
const original = readFileSync(join(fixture, 'checkpoints/checkpoint-00000031.bin'));
const headerEnd = 16 + original.readUInt32LE(12);

const sealed = (body) => Buffer.concat([body, createHash('sha256').update(body).digest()]);

function opener() {
  const path = join(folderWith(), 'checkpoint.bin');
  return (bytes) => {
    writeFileSync(path, bytes);
    return Checkpoint.open(path);
  };
}

const spliced = (bytes, most) =>
  fc
    .tuple(fc.nat(most), fc.oneof(fc.nat(3), fc.nat(bytes.length)), fc.uint8Array({ maxLength: 3 }))
    .map(([at, cut, added]) => Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + cut)]))
    .filter((changed) => !changed.equals(bytes));

test('any change to a checkpoint is noticed', async () => {
  const open = opener();
  expect((await open(original)).step).toBe(31);
  const noticed = async (bytes) => void (await expect(open(bytes)).rejects.toThrow(DamagedCheckpoint));
  await fc.assert(fc.asyncProperty(spliced(original, original.length), noticed), {
    seed: 1,
    numRuns: 200,
    examples: [[Buffer.alloc(0)], [original.subarray(0, 40)]],
  });
});

test('a changed checkpoint with a matching checksum either loads or gives a clean error', async () => {
  const open = opener();
  const { engine, prepared } = await start(readJson(fixture, 'run.json').scene);
  const header = JSON.parse(original.toString('utf8', 16, headerEnd));
  const pathsIn = (value) =>
    Object.entries(typeof value === 'object' ? value : {}).flatMap(([key, part]) => [
      [key],
      ...pathsIn(part).map((rest) => [key, ...rest]),
    ]);
  const strange = fc.oneof(
    fc.jsonValue({ maxDepth: 1 }),
    fc.constantFrom(undefined, -1, 0, 1, 2, 1e15, 'f64', 'i32', [], [64], [32, 2]),
  );
  const edited = fc.tuple(fc.constantFrom(...pathsIn(header)), strange).map(([path, value]) => {
    const copy = structuredClone(header);
    path.slice(0, -1).reduce((part, key) => part[key], copy)[path.at(-1)] = value;
    const text = Buffer.from(JSON.stringify(copy));
    const length = Buffer.from(Uint32Array.of(text.length).buffer);
    return Buffer.concat([original.subarray(0, 12), length, text, original.subarray(headerEnd, -32)]);
  });
  const outcomes = new Set();
  const load = async (body) => {
    try {
      const checkpoint = await open(sealed(body));
      await continuing(checkpoint.header.origin, prepared, 'out', { backend: 'wasm' });
      await checkpoint.restore(engine, prepared.scene.parameters);
      outcomes.add('loaded');
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      outcomes.add(/damaged|scene has changed|does not fit/.exec(error.message)?.[0]);
    }
  };
  await fc.assert(
    fc.asyncProperty(fc.oneof({ arbitrary: edited, weight: 4 }, spliced(original.subarray(0, -32), headerEnd)), load),
    { seed: 2, numRuns: 400 },
  );
  expect([...outcomes]).toEqual(expect.arrayContaining(['loaded', 'damaged', 'scene has changed', 'does not fit']));
});

test('a later format is not taken for damage', async () => {
  const body = Buffer.from(original.subarray(0, -32));
  body.writeUInt32LE(2, 8);
  await expect(opener()(sealed(body))).rejects.toThrow(/has format 2.*Upgrade Meniscus/);
});

test('a state that spans many pieces survives a checkpoint, at either streaming parity', async () => {
  const scene = cavity({ domain: { size: [601, 443] } });
  const [first, second] = [await start(scene), await start(scene)];
  await first.advance(3);
  const path = join(folderWith(), 'checkpoint.bin');
  const ledger = { animations: [], collectionBytes: 0 };
  await writeCheckpoint(path, first, { origin: originOf(first.prepared), ledger, mlups: 0 });
  await (await Checkpoint.open(path)).restore(second.engine, second.prepared.scene.parameters);
  await second.engine.refresh();
  for (const simulation of [first, second]) await simulation.advance(2);
  const [expected, found] = [await first.field('velocity'), await second.field('velocity')];
  expect(second.instant.step).toBe(5);
  expect(expected.values.at(-2)).not.toBe(0);
  expect(Buffer.from(found.values.buffer).equals(Buffer.from(expected.values.buffer))).toBe(true);
});
