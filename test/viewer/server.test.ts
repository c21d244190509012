import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { serveViewer } from '../../src/cli/view/server.js';
import { bundledScenes, packageRoot } from '../../src/node.js';
import { folderWith, meniscus } from '../support/index.js';
import { couette, view } from '../support/viewer.js';

/** Unlike fetch, it sends the path as it is written. */
function ask(url, path, options = {}): Promise<{ status; headers; text }> {
  const { hostname, port } = new URL(url);
  return new Promise((resolve, reject) => {
    request({ hostname, port, path, ...options }, async (response) =>
      resolve({ status: response.statusCode, headers: response.headers, text: (await response.toArray()).join('') }),
    )
      .on('error', reject)
      .end();
  });
}

function project(files) {
  const root = folderWith();
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(join(root, path, '..'), { recursive: true });
    writeFileSync(join(root, path), text as string);
  }
  return root;
}

test("the server gives the scene's folder, and nothing outside it or hidden in it", async () => {
  const root = project({
    'private.txt': 'private',
    'case-2/private.txt': 'private',
    'case/.hidden': 'private',
    'case/scene.yaml': couette,
    'case/parts/a #1%.html': '<p>part',
  });
  symlinkSync(join(root, 'private.txt'), join(root, 'case/link.txt'));
  symlinkSync(join(root, 'case-2'), join(root, 'case/linked'));
  symlinkSync(join(root, 'case/.hidden'), join(root, 'case/shown'));
  const url = await view(['case/scene.yaml'], root);
  expect((await ask(url, '/files/scene.yaml')).text).toBe(couette);
  expect(await ask(url, '/files/parts/a%20%231%25.html')).toMatchObject({
    text: '<p>part',
    headers: { 'content-type': 'application/octet-stream' },
  });
  const outside = [
    '../private.txt',
    '..%2Fprivate.txt',
    '%2e%2e/private.txt',
    '..%5Cprivate.txt',
    '../case-2/private.txt',
  ];
  const linked = ['link.txt', 'linked/private.txt', 'shown', '.hidden', join(root, 'private.txt')];
  for (const path of [...outside, ...linked, '', 'parts', '%', 'scene.yaml%00']) {
    expect((await ask(url, `/files/${path}`)).status, path).toBe(404);
  }
  for (const path of ['/../cli.js', '/%2e%2e%2fcli.js', '/scenes/../../../package.json']) {
    expect((await ask(url, path)).status, path).toBe(404);
  }
});

test('the server listens on loopback, answers only to its own names, and only reads', async () => {
  const server = await serveViewer(join(packageRoot, 'dist', 'viewer'), {}, 0);
  onTestFinished(() => void server.close().closeAllConnections());
  const { address, port } = server.address() as { address; port };
  expect(address).toBe('127.0.0.1');
  const url = `http://${address}:${port}/`;
  const statusAs = async (host) => (await ask(url, '/catalog.json', { headers: { host } })).status;
  expect(await statusAs(`localhost:${port}`)).toBe(200);
  for (const host of ['other.test', `localhost.other.test:${port}`, '127.0.0.1.test'])
    expect(await statusAs(host)).toBe(403);
  expect((await ask(url, '/', { method: 'PUT' })).status).toBe(405);
  expect((await ask(url, '/files/package.json')).status).toBe(404);

  const taken = meniscus(['view', '--port', String(port)], packageRoot);
  expect([taken.status, taken.stderr]).toEqual([2, expect.stringContaining(`Cannot serve on port ${port}`)]);
});

test("a folder's scenes and output folders join the bundled scenes", async () => {
  const root = project({
    'a.yaml': couette,
    'settings.json': '{}',
    'out/a b/run.json': '{ "scene": { "domain": {}, "fluids": {} } }',
    'out/a b/vtk/fields-00000000.vti': '',
    'out/a b/vtk/fields-00000010.vti.part': '',
  });
  const { scenes, recordings, start } = await (await fetch(`${await view([root])}catalog.json`)).json();
  expect(scenes.map(({ name }) => name).sort()).toEqual(['a.yaml', ...bundledScenes()].sort());
  expect(recordings).toEqual([
    { name: 'out/a b', address: 'files/out/a%20b/', files: ['run.json', 'vtk/fields-00000000.vti'] },
  ]);
  expect(start).toBeUndefined();
});

test('bad targets are refused with a remedy, and an export overwrites nothing', () => {
  const root = project({ 'full/notes.txt': 'mine' });
  const refusals = [
    [['cavty'], 'Did you mean "cavity"'],
    [['full'], 'holds no scene and no output'],
    [['--export', 'full'], 'it is not empty'],
  ];
  for (const [parameters, message] of refusals) {
    const { status, stderr } = meniscus(['view', ...parameters], root);
    expect([status, stderr]).toEqual([2, expect.stringContaining(message as string)]);
  }
  expect(readdirSync(join(root, 'full'))).toEqual(['notes.txt']);
});

test('the licences of what is bundled ship with it', () => {
  const text = readFileSync(join(packageRoot, 'dist/viewer/licenses.txt'), 'utf8');
  for (const name of ['three', 'uplot', '@codemirror/view', 'rxjs', 'bitecs', 'zod']) {
    const notice = text.split('-'.repeat(80)).find((part) => part.startsWith(`\n${name} `));
    expect(notice, name).toMatch(/copyright|license/i);
  }
});
