import { decode } from 'fast-png';
import { readdirSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bundledScenes, runScene } from '../../src/node.js';
import { serveFolder, useBrowser } from '../support/browser.js';
import { folderWith, meniscus } from '../support/index.js';
import { couette, view } from '../support/viewer.js';

const { newPage } = useBrowser();
const soon = (read) => expect.poll(read, { timeout: 90_000, interval: 100 });

async function open(context, url) {
  const page = await newPage(context, { viewport: { width: 1200, height: 700 } });
  const errors = [];
  page.on('pageerror', (error) => errors.push(error));
  context.onTestFinished(() => expect(errors).toEqual([]));
  await page.goto(url);
  return page;
}

const viewScene = async (context, text, files = {}) =>
  open(context, await view([join(folderWith({ 'scene.yaml': text, ...files }), 'scene.yaml')]));
const stepOf = async (page) => Number(/step (\d+)/.exec(await page.textContent('#clock'))?.[1]);
const readingOf = async (page) => Number((await page.textContent('.latest span')).split(' ').at(-1));

/** The share of the stage's pixels whose colour passes a test. */
async function shareOf(page, passes) {
  const { data, channels } = decode(await page.locator('#canvas').screenshot());
  let count = 0;
  for (let first = 0; first < data.length; first += channels)
    count += Number(passes(data[first], data[first + 1], data[first + 2]));
  return (count * channels) / data.length;
}
const isSurface = (red, green, blue) => blue > green + 15 && green > red + 30 && blue > 150;
const isYellow = (red, green, blue) => red > 240 && green > 220 && blue < 60;

test('a scene steps, plays and pauses, and its probe follows a slider to the exact solution', async (context) => {
  const page = await viewScene(context, couette);
  await soon(() => stepOf(page)).toBe(0);
  expect(await page.textContent('#legend figcaption')).toBe('velocity, magnitude (m/s)');
  expect(await page.evaluate('crossOriginIsolated')).toBe(true);
  await page.click('#step');
  await soon(() => stepOf(page)).toBe(1);
  await page.getByRole('button', { name: 'Play' }).click();
  await soon(() => readingOf(page)).toBeCloseTo(1e-3, 5);

  const before = await stepOf(page);
  await page.getByRole('slider', { name: 'speed' }).fill('0.5');
  expect(await page.getByLabel('Value of speed').inputValue()).toBe('0.004');
  await soon(() => readingOf(page)).toBeCloseTo(2e-3, 5);
  await page.getByRole('button', { name: 'Pause' }).click();
  await page.selectOption('#component', 'x');
  await soon(() => page.textContent('#legend figcaption')).toBe('velocity, x (m/s)');
  const paused = await stepOf(page);
  expect(paused).toBeGreaterThan(before);
  expect(await page.locator('#legend .ticks span').last().textContent()).toMatch(/^0\.003/);

  // The top row of cells moves at 23/24 of the lid's speed.
  await page.selectOption('#flow', 'arrows');
  await soon(() => page.textContent('#readout')).toMatch(/^greatest speed 0\.0038\d* m\/s$/);
  expect(await shareOf(page, isYellow)).toBeGreaterThan(0.01);
  await page.selectOption('#map', 'Greys');
  await soon(() => shareOf(page, isYellow)).toBe(0);
  expect(await stepOf(page)).toBe(paused);

  // The gap sizes the grid, so it starts the run again. The speed stays where it was put.
  await page.getByRole('slider', { name: 'gap' }).fill('-0.5');
  await soon(() => page.textContent('#facts')).toContain('4.167e-5 m');
  await soon(() => stepOf(page)).toBe(0);
  await page.click('#play');
  await soon(() => readingOf(page)).toBeCloseTo(2e-3, 5);
});

test('a bad scene shows its error at its line, runs once mended, and keeps its edits over a reload', async (context) => {
  const page = await viewScene(context, couette.replace('viscosity', 'viscocity'));
  await soon(() => page.textContent('#problems')).toMatch(/Line 8: .*viscosity/);
  expect(await page.textContent('.cm-line:has(.cm-lintRange-error)')).toContain('viscocity');
  expect(await page.isDisabled('#play')).toBe(true);

  await page.fill('.cm-content', couette);
  await page.keyboard.press('Control+Enter');
  await soon(() => stepOf(page)).toBe(0);
  expect([await page.textContent('#problems'), await page.isHidden('#alert')]).toEqual(['', true]);

  await page.fill('.cm-content', couette.replace('[speed, 0]', '[3 kg, 0]'));
  await soon(() => page.textContent('#problems')).toMatch(/^Line 10: .*expected a velocity/);
  await page.click('#apply');
  await soon(() => page.textContent('#alert')).toContain('did not start');
  await page.click('#step');
  await soon(() => stepOf(page)).toBe(1);
  await page.reload();
  await soon(() => page.textContent('#problems')).toMatch(/^Line 10: /);
});

test.for(['webgpu', 'gpujs'])('the back end %s runs a scene in the worker', async (backend, context) => {
  const page = await viewScene(context, couette);
  await soon(() => stepOf(page)).toBe(0);
  await page.selectOption('#backend', backend);
  await soon(() => page.textContent('#facts')).toContain(`Runs on${backend}`);
  await page.click('#play');
  await soon(() => readingOf(page)).toBeGreaterThan(1e-5);
});

test('a run that blows up stops, and says so', async (context) => {
  const page = await viewScene(context, couette.replace('  periodic: [x]\n', ''));
  await page.getByLabel('Value of speed').fill('1e6');
  await page.keyboard.press('Enter');
  await page.click('#play');
  await soon(() => page.textContent('#alert')).toMatch(/diverged/i);
  expect(await page.textContent('#status')).toBe('Stopped by an error');
});

const markup = '<img src=x class=planted>';
const twoFluids = (size, more = {}) => ({
  description: markup,
  units: 'lattice',
  domain: { size, periodic: ['x'] },
  fluids: { oil: { density: 1, viscosity: 0.2 }, [markup]: { density: 1, viscosity: 0.2 } },
  interfaces: [{ between: ['oil', markup], tension: 0.01 }],
  entities: {
    lid: { face: 'y+', wall: { velocity: size.map((_, axis) => (axis ? 0 : 0.05)) } },
    drop: { shape: { type: 'sphere', center: size.map((cells) => cells / 2), radius: 7 }, fill: markup },
  },
  probes: { [markup]: { type: 'mass' } },
  run: { steps: 40 },
  ...more,
});

test('names from a scene stay text, and a 3D drop is a surface that can be orbited and sliced', async (context) => {
  const scene = twoFluids([26, 22, 20]);
  const page = await open(
    context,
    await view([join(folderWith({ [`${markup}.json`]: JSON.stringify(scene) }), `${markup}.json`)]),
  );
  await soon(() => stepOf(page)).toBe(0);
  expect(await page.textContent('h1')).toBe(`${markup}.json`);
  expect(await page.textContent('.plot h3')).toBe(markup);
  expect(await page.textContent('#legend figcaption')).toBe(`fraction.${markup}`);

  expect(await shareOf(page, isSurface)).toBeGreaterThan(0.02);
  await page.uncheck('#interfaces');
  await soon(() => shareOf(page, isSurface)).toBeLessThan(0.005);
  const facing = await shareOf(page, isYellow);
  expect(facing).toBeGreaterThan(0.005);
  const { x, y, height } = await page.locator('#canvas').boundingBox();
  await page.mouse.move(x + 300, y + 200);
  await page.mouse.down();
  await page.mouse.move(x + 300 - height / 8, y + 200);
  await page.mouse.up();
  await soon(() => shareOf(page, isYellow)).toBeLessThan(facing / 2);
  await page.getByLabel('Place of the z slice').fill('0');
  await soon(() => shareOf(page, isYellow)).toBe(0);

  await page.fill('.cm-content', JSON.stringify({ ...scene, [markup]: 1 }));
  await soon(() => page.textContent('#problems')).toContain(markup);
  await page.click('#browse');
  await soon(() => page.textContent('.card .note')).toBe(markup);
  expect(await page.locator('.planted').count()).toBe(0);
});

test('a scene saved as UTF-16 opens, and finds the geometry beside it', async (context) => {
  const corners = [
    [4, 2, -5],
    [20, 2, -5],
    [12, 14, -5],
    [12, 6, 20],
  ];
  const facets = [
    [0, 2, 1],
    [0, 1, 3],
    [1, 2, 3],
    [2, 0, 3],
  ].map(
    (facet) =>
      `facet normal 0 0 0\nouter loop\n${facet.map((corner) => `vertex ${corners[corner].join(' ')}\n`).join('')}endloop\nendfacet\n`,
  );
  const scene = `units: lattice
domain: { size: [24, 16] }
fluids: { water: { density: 1, viscosity: 0.1 } }
entities: { rock: { shape: { type: stl, file: 'rock #1.stl' }, wall: {} } }
run: { steps: 10 }`;
  const page = await viewScene(context, Buffer.from(`\uFEFF${scene.replaceAll('\n', '\r\n')}`, 'utf16le'), {
    'rock #1.stl': `solid rock\n${facets.join('')}endsolid rock\n`,
  });
  await soon(() => stepOf(page)).toBe(0);
  await page.hover('#canvas');
  await soon(() => page.textContent('#readout')).toMatch(/solid$/);
  await page.fill('.cm-content', scene.replace('#1', '2'));
  await soon(() => page.textContent('#problems')).toMatch(/^Line 4: .*cannot read "rock 2.stl"/);
});

test.for(['vtk', 'npy'])('an output folder in %s plays back with its probes', async (format, context) => {
  const scene = `${couette.replace('time: 1000 s', 'time: 0.2 s')}output: { every: 0.05 s, formats: [${format}] }`;
  const folder = folderWith({ 'scene.yaml': scene });
  const out = join(folder, 'out');
  const { steps } = await runScene(join(folder, 'scene.yaml'), { out, backend: 'wasm', threads: 1 });
  // VTK files play while their run is still going, and so has no summary.
  if (format === 'vtk') rmSync(join(out, 'summary.json'));
  const page = await open(context, await view([out]));
  await soon(() => stepOf(page)).toBe(0);
  expect(await page.textContent('#legend figcaption')).toBe('velocity, magnitude (m/s)');
  await page.click('#play');
  await soon(() => page.textContent('#status')).toBe('Reached the last frame');
  expect(await stepOf(page)).toBe(steps);
  expect(await readingOf(page)).toBeCloseTo(1e-3, 5);
  await page.selectOption('#flow', 'streamlines');
  await soon(() => page.textContent('#readout')).toMatch(/^greatest speed 0\.00191\d m\/s$/);
  await page.fill('#timeline', '0');
  await soon(() => readingOf(page)).toBeCloseTo(0, 6);

  const last = readdirSync(join(out, format))
    .filter((name) => /^(fields|velocity)/.test(name))
    .at(-1);
  truncateSync(join(out, format, last), 1000);
  await page.fill('#timeline', await page.getAttribute('#timeline', 'max'));
  await soon(() => page.textContent('#alert')).toContain(`Cannot read ${format}/${last}: it is cut short`);
});

test('the exported viewer runs from any path of a plain host, on one thread, and opens a local folder', async (context) => {
  const folder = folderWith();
  expect(meniscus(['view', '--export', 'some/where'], folder).status).toBe(0);
  const page = await open(context, `${await serveFolder(folder, { isolated: false })}some/where/index.html`);
  await soon(async () => (await page.locator('.card b').allTextContents()).sort()).toEqual(bundledScenes().sort());
  await page.locator('.card', { has: page.getByText('cavity', { exact: true }) }).click();
  await page.click('#play');
  await soon(() => stepOf(page)).toBeGreaterThan(3);
  expect(await page.textContent('#facts')).toContain('Threads1 (the page is not cross-origin isolated)');

  const out = join(folder, 'out');
  await runScene(twoFluids([30, 24], { output: { every: 20 } }) as never, { out, backend: 'wasm', threads: 1 });
  writeFileSync(join(out, 'probes.csv'), 'step;time\n');
  await page.setInputFiles('#pick-folder', out);
  await soon(() => page.textContent('#facts')).toContain('Frames3');
  await soon(() => page.textContent('#warnings')).toContain('Cannot read probes.csv');
  await soon(() => shareOf(page, isYellow)).toBeGreaterThan(0.01);
  expect(await page.locator('.planted').count()).toBe(0);
});

const isBody = (red, green, blue) => red > 110 && red > 1.8 * green && red > 1.8 * blue;

test.for([2, 3])('a front in %iD is drawn live, and from both formats', async (axes, context) => {
  const size = Array(axes).fill(20);
  const scene = {
    units: 'lattice',
    domain: { size, periodic: ['x'] },
    fluids: { water: { density: 1, viscosity: 0.1 } },
    entities: {
      ring: {
        shape: { type: 'sphere', center: size.map(() => 10), radius: 6 },
        front: { velocity: size.map((_, axis) => (axis ? 0 : 0.5)) },
      },
    },
    run: { steps: 40 },
  };
  const folder = folderWith({ 'ring.json': JSON.stringify(scene) });
  for (const format of ['vtk', 'npy']) {
    const output = { fields: ['points.ring'], formats: [format] };
    await runScene({ ...scene, output } as never, { out: join(folder, `as-${format}`), backend: 'wasm', threads: 1 });
  }
  const url = await view([folder]);
  const page = await open(context, `${url}#files/ring.json`);
  await soon(() => shareOf(page, isBody)).toBeGreaterThan(0.002);
  await page.uncheck('#bodies');
  await soon(() => shareOf(page, isBody)).toBe(0);
  await page.check('#bodies');
  for (const name of ['as-vtk', 'as-npy']) {
    await page.goto(`${url}#files/${name}/`);
    await soon(() => page.textContent('h1')).toBe(name);
    // By its last step, the front has gone once through the periodic faces.
    await page.click('#step');
    await soon(() => stepOf(page)).toBe(40);
    expect(await shareOf(page, isBody)).toBeGreaterThan(0.001);
  }
});
