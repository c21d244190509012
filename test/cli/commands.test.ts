import { existsSync, readdirSync } from 'node:fs';
import { totalmem } from 'node:os';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folderWith, meniscus } from '../support/index.js';
import { cavity, digestsOf, launch, onWasm, readJson } from '../support/runs.js';

const project = (keys = {}) => folderWith({ 'box.json': JSON.stringify(cavity(keys), undefined, 1) });

describe('run', () => {
  test('--profile accounts for each sweep, and changes no result', () => {
    const folder = project();
    const [plain, profiled] = [[], ['--profile']].map((flags) =>
      JSON.parse(meniscus(['run', 'box.json', '--json', ...flags, ...onWasm], folder).stdout),
    );
    expect(profiled.probes).toEqual(plain.probes);
    const sweep = profiled.profile.find(({ systems }) => systems.includes('collision'));
    // Nine populations of four bytes, loaded and stored, in 13 × 10 cells.
    expect(sweep).toMatchObject({ runs: 40, bytes: 40 * 130 * 72 });
    expect(sweep.seconds).toBeGreaterThan(0);
  });

  test('prints its result on standard output and all else on standard error', () => {
    const folder = project();
    const { status, stdout, stderr } = meniscus(['run', 'box.json', '--json', '--set', 'speed=0', ...onWasm], folder);
    expect(status).toBe(0);
    expect(JSON.parse(stdout)).toEqual(readJson(folder, 'out/box/summary.json'));
    const expected = {
      steps: 40,
      time: 40,
      dx: 1,
      dt: 1,
      cells: [13, 10],
      model: 'single-phase',
      backend: 'wasm',
      threads: 1,
    };
    expect(JSON.parse(stdout)).toMatchObject({ ...expected, stopped: 'steps', probes: { energy: 0 } });
    expect(JSON.parse(stdout).mlups).toBeGreaterThan(0);
    expect(stderr).toMatch(/Back end wasm[^]*step 40 of 40/);
  });

  test('takes a new folder each time unless one is named, and resumes the latest', () => {
    const folder = project();
    const run = (...more) => meniscus(['run', 'box.json', ...onWasm, ...more], folder);
    expect(run().stdout).toMatch(/after 40 steps[^]*energy +0\.0\d+\nOutput is in out.box\n/);
    const first = digestsOf(join(folder, 'out/box'));
    expect(run('--set', 'speed=0.01').stdout).toMatch(/Output is in out.box\.2\n/);
    expect(run('--resume')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/box\.2.*\n.*box.json:\d+:\d+: params.speed: was 0.01, and is now 0.05/),
    });
    expect(run('--out', 'out/box')).toMatchObject({ status: 2, stderr: expect.stringContaining('earlier run') });
    expect(digestsOf(join(folder, 'out/box'))).toEqual(first);
  });

  test('gives runs that start together a folder each', async () => {
    const folder = project();
    const runs = [0, 1].map(() => launch(['run', 'box.json', ...onWasm], folder).ended);
    expect(await Promise.all(runs)).toEqual([0, 0]);
    expect(readdirSync(join(folder, 'out'))).toEqual(['box', 'box.2']);
  });

  test('exits with 3 when the flow diverges', () => {
    const { status, stdout, stderr } = meniscus(
      ['run', 'box.json', '--json', '--set', 'speed=9', ...onWasm],
      project(),
    );
    expect(status).toBe(3);
    expect(stderr).toMatch(
      /diverged at step 1: the field "velocity".*\nLikely cause: .*\nRemedy: .*\nThe last good state/,
    );
    expect(JSON.parse(stdout)).toMatchObject({ stopped: 'diverged', steps: 0, divergence: { step: 1 } });
  });

  test.for([
    [['drop-in-sheer'], 'Did you mean "drop-in-shear"?'],
    [['box.json', '--threads', '0'], 'Give a whole number'],
    [['box.json', '--out', 'box.json/below', ...onWasm], 'Choose another folder'],
  ])('exits with 2 for %j', ([parameters, message]) => {
    const folder = project();
    expect(meniscus(['run', ...parameters], folder)).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
    expect(readdirSync(folder)).toEqual(['box.json']);
  });

  test('refuses a back end that cannot run, which auto passes over aloud', () => {
    const [folder, env] = [project(), { CC: 'no-such-compiler' }];
    expect(meniscus(['run', 'box.json', '--backend', 'native'], folder, env)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('native cannot run'),
    });
    expect(meniscus(['run', 'box.json', '--threads', '1'], folder, env)).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/native cannot run[^]*Back end wasm/),
    });
  });
});

describe('check', () => {
  test('shows what would run, and writes nothing', () => {
    const folder = project();
    const { status, stdout } = meniscus(['check', 'box.json', ...onWasm], folder);
    expect(status).toBe(0);
    expect(stdout).toMatch(/single-phase[^]*13 × 10[^]*Memory[^]*Lattice values[^]*moments.*collision \+ streaming/);
    expect(JSON.parse(meniscus(['check', 'box.json', '--json', ...onWasm], folder).stdout)).toMatchObject({
      cells: [13, 10],
      steps: 40,
      backend: 'wasm',
    });
    expect(existsSync(join(folder, 'out'))).toBe(false);
  });

  test('gives the file, the line and the nearest name for a misspelt key', () => {
    const folder = folderWith({
      'box.yaml':
        'units: lattice\ndomain: { size: [8, 8] }\nfluids:\n  water: { density: 1, viscosty: 0.1 }\nrun: { steps: 1 }\n',
    });
    expect(meniscus(['check', 'box.yaml'], folder)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/box.yaml:4:\d+: .*"viscosity"/),
    });
  });
});

test.for(['run', 'check'])('%s refuses a grid that is too large for the machine', (command, context) => {
  context.skip(totalmem() > 2 ** 37, 'this machine could hold it');
  const folder = project({ precision: 'f64', domain: { size: [1000, 1000, 1000] }, entities: {}, output: {} });
  expect(meniscus([command, 'box.json'], folder)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/needs? 1\d\d\.\d GiB of memory/),
  });
  expect(readdirSync(folder)).toEqual(['box.json']);
});

describe('validate', () => {
  test('gives the measured value, the reference, the tolerance and the source', () => {
    const { status, stdout } = meniscus(['validate', 'poiseuille', '--json', ...onWasm], folderWith());
    expect(status).toBe(0);
    expect(JSON.parse(stdout)[0]).toMatchObject({
      passed: true,
      measured: expect.any(Number),
      reference: expect.any(Number),
      tolerance: expect.any(String),
      source: expect.stringMatching(/\w/),
    });
  });

  test('names the nearest case for one that does not exist', () => {
    expect(meniscus(['validate', 'poiseulle'], folderWith())).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('Did you mean "poiseuille'),
    });
  });
});

test('bench reports rates against the bandwidth', () => {
  const { status, stdout } = meniscus(['bench', '--size', '8', '--json', ...onWasm], folderWith());
  expect(status).toBe(0);
  const figures = JSON.parse(stdout);
  expect(figures.map(({ unit }) => unit)).toEqual(expect.arrayContaining(['GB/s', 'MLUPS', '%', 'bytes a cell']));
  for (const { name, value } of figures) expect(value, name).toBeGreaterThan(0);
});
