import { describe, expect, test } from 'vitest';
import { checkScene, reportOf } from '../../src/node.js';
import { expectAgreement, smallFields, smallScene, softwareGpu } from '../support/gpu.js';
import { fieldsAfter, folderWith, meniscus, start } from '../support/index.js';

const on = (backend, ...names) => ({
  ...smallScene,
  systems: { ...smallScene.systems, ...Object.fromEntries(names.map((name) => [name, { backend }])) },
});
const folderOf = (scene) => folderWith({ 'scene.json': JSON.stringify(scene) });

describe('a back end for each system', () => {
  test.for([
    ['wasm', on('gpujs', 'recolor')],
    ['wasm', on('gpujs', 'normal')],
    ['wasm', on('gpujs', 'streaming', 'bounce-back')],
    ['gpujs', on('wasm', 'collision', 'color-field')],
  ])('gives the same answer, and moves what check says (%#)', async ([backend, scene]) => {
    const simulation = await start(scene, { backend });
    const { engine } = simulation;
    await engine.advance(11);
    const before = engine.traffic;
    await engine.advance(10);
    const { moves } = await checkScene(scene, { backend });
    const count = (to) => moves.filter((move) => move.to === to).length;
    expect(count('host')).toBeGreaterThan(0);
    expect(engine.traffic.readBacks - before.readBacks).toBe(10 * count('host'));
    expect(engine.traffic.uploads - before.uploads).toBe(10 * count('gpujs'));
    const { fields } = await simulation.frame(smallFields);
    expectAgreement(fields, await fieldsAfter(smallScene, 21, { backend: 'js' }, smallFields));
  });

  test('check shows where each runs, and only the fields that cross', () => {
    const { stdout } = meniscus(['check', 'scene.json', '--backend', 'wasm'], folderOf(on('gpujs', 'normal')));
    expect(stdout).toMatch(/refresh +gpujs +normal/);
    expect(stdout).toMatch(/fraction +host → gpujs +for normal/);
    expect(stdout).toMatch(/normal +gpujs → host/);
    expect(new Set(stdout.match(/\w+(?= +\w+ → )/g))).toEqual(new Set(['fraction', 'normal']));
  });

  // A convective outlet sums over its cells in one kernel, and uses the sums in the next.
  const drained = {
    ...smallScene,
    domain: { size: smallScene.domain.size },
    entities: {
      drop: { shape: { type: 'sphere', center: [17.2, 7.1], radius: 4.5 }, fill: 'water' },
      feed: { face: 'x-', inlet: { velocity: [0.02, 0] } },
      drain: { face: 'x+', outlet: {} },
    },
  };

  test.for([
    ['stay on the device until the batch ends', {}, 1],
    ['come back in each step for a system on the CPU', { 'outlet.drain': { backend: 'wasm' } }, undefined],
  ])('reductions %s', async ([, systems, readBacks]) => {
    const simulation = await start({ ...drained, systems: { ...drained.systems, ...systems } }, { backend: 'gpujs' });
    await simulation.engine.advance(11);
    const before = simulation.engine.traffic.readBacks;
    await simulation.engine.advance(30);
    const returning = reportOf(simulation.prepared).moves.filter(({ to }) => to === 'host');
    expect(returning.some(({ what }) => what === 'reductions')).toBe(!readBacks);
    expect(simulation.engine.traffic.readBacks - before).toBe(readBacks ?? 30 * returning.length);
    const { fields } = await simulation.frame(smallFields);
    expectAgreement(fields, await fieldsAfter(drained, 41, { backend: 'js' }, smallFields));
  });

  test('nothing moves when all run on one device', async () => {
    expect((await checkScene({ ...smallScene, systems: {} }, { backend: 'gpujs' })).moves).toEqual([]);
  });
});

describe('in Node', () => {
  test.for([
    ['webgpu', /webgpu \(.*software on the CPU/],
    ['gpujs', /gpu\.js in webgpu mode on .*software on the CPU/],
  ])('%s runs on the webgpu package, and says that its device is software', async ([backend, said], context) => {
    const scene = { ...smallScene, probes: { energy: { type: 'kinetic-energy' } } };
    const parameters = ['run', 'scene.json', '--backend', backend, '--json'];
    const { stdout, stderr, status } = meniscus(parameters, folderOf(scene), softwareGpu(context));
    expect(status, stderr).toBe(0);
    expect(stderr).toMatch(said);
    const expected = await (await start(scene, { backend: 'js' })).run();
    expect(JSON.parse(stdout).probes.energy / expected.probes.energy).toBeCloseTo(1, 4);
  });

  test('without a GPU, webgpu is refused and gpujs says that it runs on the CPU', () => {
    const [folder, noDriver] = [folderOf(smallScene), { VK_ICD_FILENAMES: 'none.json' }];
    const check = (backend) => meniscus(['check', 'scene.json', '--backend', backend], folder, noDriver);
    expect(check('webgpu')).toMatchObject({ status: 2, stderr: expect.stringContaining('webgpu cannot run') });
    expect(check('gpujs').stdout).toContain('gpu.js in cpu mode, with no GPU');
  });

  test("a scene beyond the device's limit is refused with both sizes", (context) => {
    const folder = folderOf({ ...smallScene, domain: { size: [5000, 5000] } });
    const { status, stderr } = meniscus(['check', 'scene.json', '--backend', 'webgpu'], folder, softwareGpu(context));
    expect(status).toBe(2);
    expect(stderr).toMatch(/needs \d+ MiB, but this device's largest buffer has \d+ MiB; use fewer cells/);
  });

  test.for(['webgpu', 'gpujs'])('%s refuses f64', async (backend) => {
    await expect(checkScene({ ...smallScene, precision: 'f64' }, { backend })).rejects.toThrow(/f32 only/);
  });
});
