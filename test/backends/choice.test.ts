import { chmodSync, mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, meniscus, requireBackend } from '../support/index.js';

const files = {
  'box.yaml':
    'units: lattice\ndomain: { size: [8, 8] }\nfluids: { water: { density: 1, viscosity: 0.1 } }\nrun: { steps: 2 }\n',
};

test('without a C compiler, auto takes wasm and says why, and native is an error', () => {
  const folder = folderWith(files);
  const noCompiler = { CC: join(folder, 'absent') };
  const automatic = meniscus(['run', 'box.yaml', '--json'], folder, noCompiler);
  expect(JSON.parse(automatic.stdout).backend).toBe('wasm');
  expect(automatic.stderr).toMatch(/native cannot run: the C compiler .* was not found/);
  const named = meniscus(['run', 'box.yaml', '--backend', 'native', '--out', 'other'], folder, noCompiler);
  expect(named.status).toBe(2);
  expect(named.stderr).toMatch(/set CC/);
});

test('kernels are cached, but never where others can write', async (context) => {
  await requireBackend(context, 'native');
  const folder = folderWith(files);
  const cache = join(folder, 'cache');
  expect(JSON.parse(meniscus(['run', 'box.yaml', '--json'], folder, { MENISCUS_CACHE: cache }).stdout).backend).toBe(
    'native',
  );
  expect(readdirSync(join(cache, 'kernels')).filter((name) => name.endsWith('.so')).length).toBeGreaterThan(2);

  const open = join(folder, 'open');
  mkdirSync(join(open, 'kernels'), { recursive: true });
  chmodSync(join(open, 'kernels'), 0o777);
  expect(meniscus(['check', 'box.yaml', '--backend', 'native'], folder, { MENISCUS_CACHE: open }).stderr).toMatch(
    /other users can write/,
  );
  expect(readdirSync(join(open, 'kernels'))).toEqual([]);
});
