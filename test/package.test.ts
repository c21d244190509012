// By default the tarball is unpacked beside links to its declared dependencies, which is quick and needs no network.
// MENISCUS_INSTALL=tarball or MENISCUS_INSTALL=git has npm install it in earnest.
import { buildSync } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { packageRoot } from '../src/node.js';
import { requireBackend } from './support/index.js';

const mode = process.env.MENISCUS_INSTALL;
const scratch = mkdtempSync(join(tmpdir(), 'meniscus-package-'));
const [source, project] = [join(scratch, 'source'), join(scratch, 'project')];
const installed = join(project, 'node_modules', 'meniscus');
const manifest = JSON.parse(readFileSync(join(packageRoot, 'package.json'), 'utf8'));

// Compiled kernels from another run must not stand in for the compiler.
const environment = { ...process.env, XDG_CACHE_HOME: join(scratch, 'cache') };
const withoutCompiler = { ...environment, PATH: join(scratch, 'tools'), CC: undefined };

function run(command, parameters, cwd = project, env = environment) {
  try {
    return execFileSync(command, parameters, { cwd, env, encoding: 'utf8', stdio: 'pipe' });
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error });
  }
}

function link(target, path) {
  mkdirSync(dirname(path), { recursive: true });
  symlinkSync(target, path);
}

function pack() {
  link(join(packageRoot, 'node_modules'), join(source, 'node_modules'));
  return join(source, run('npm', ['pack', '--silent'], source).trim());
}

function commit() {
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false'];
  for (const step of [['init'], ['add', '.'], [...identity, 'commit', '-m', 'Test']]) run('git', step, source);
  return `git+${pathToFileURL(source)}`;
}

beforeAll(() => {
  const isSource = (path) => !/^[\\/](node_modules|dist|out|test|\.git)$/.test(path.slice(packageRoot.length));
  cpSync(packageRoot, source, { recursive: true, filter: isSource });
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
  for (const tool of ['node', 'npm', 'sh', ...(mode === 'git' ? ['git', 'basename', 'sed', 'uname'] : [])])
    link(run('sh', ['-c', `command -v ${tool}`]).trim(), join(withoutCompiler.PATH, tool));
  if (mode) {
    run('npm', ['install', '--no-audit', '--no-fund', mode === 'git' ? commit() : pack()], project, withoutCompiler);
    return;
  }
  mkdirSync(installed, { recursive: true });
  run('tar', ['-xzf', pack(), '--strip-components=1'], installed);
  link(join(installed, manifest.bin.meniscus), join(project, 'node_modules', '.bin', 'meniscus'));
  for (const name of Object.keys(manifest.dependencies))
    link(join(packageRoot, 'node_modules', name), join(project, 'node_modules', name));
}, 1_800_000);

afterAll(() => rmSync(scratch, { recursive: true, force: true }));

function runBundledScene(env) {
  const parameters = ['run', 'porous-drainage', '--set', 'distance=0.5 um', '--threads', '1', '--json'];
  const { backend, steps, probes } = JSON.parse(run('node_modules/.bin/meniscus', parameters, project, env));
  expect(steps).toBeGreaterThan(0);
  expect(probes.saturation.oil + probes.saturation.water).toBeCloseTo(1);
  return backend;
}

test('the command runs a bundled scene without a C compiler', () => {
  expect(runBundledScene(withoutCompiler)).not.toBe('native');
});

test('the command runs a bundled scene with a C compiler', async (context) => {
  await requireBackend(context, 'native');
  expect(runBundledScene(environment)).toMatch(/native|webgpu/);
});

test('a TypeScript program type-checks and runs', () => {
  writeFileSync(
    join(project, 'main.ts'),
    `import { defineScene, runScene } from 'meniscus';
    import type * as browser from 'meniscus/browser';
    import { definePlugin, defineProbe } from 'meniscus/plugin';

    const probe = defineProbe({ type: 'answer', summary: '', options: {}, create: () => async () => 42 });
    const plugin = definePlugin({ probes: [probe] });
    const scene = defineScene<typeof plugin>({
      units: 'lattice',
      domain: { size: [8, 8] },
      fluids: { water: { density: 1, viscosity: 0.1 } },
      probes: { mine: { type: 'answer' } },
      run: { steps: 3 },
    });
    // @ts-expect-error A misspelt model.
    defineScene({ ...scene, probes: {}, model: 'single-fase' });
    // @ts-expect-error A shape without its file.
    defineScene({ ...scene, probes: {}, entities: { part: { shape: { type: 'stl' } } } });
    const summary: browser.Summary = await runScene<typeof plugin>(scene, { plugins: [plugin], backend: 'js', threads: 1 });
    console.log(summary.steps, summary.probes.mine);`,
  );
  const compiler = join(packageRoot, 'node_modules', 'typescript', 'bin', 'tsc');
  run('node', [compiler, '--strict', '--module', 'nodenext', '--target', 'es2023', '--skipDefaultLibCheck', 'main.ts']);
  expect(run('node', ['main.js'])).toBe('3 42\n');
});

test("streams belong to the program's own RxJS", () => {
  const program = `import { createSimulation } from 'meniscus';
    import { Observable } from 'rxjs';
    const fluids = { water: { density: 1, viscosity: 0.1 } };
    const scene = { units: 'lattice', domain: { size: [8, 8] }, fluids, run: { steps: 1 } };
    const simulation = await createSimulation(scene, { backend: 'js', threads: 1 });
    console.log(simulation.events$ instanceof Observable);
    await simulation.dispose();`;
  expect(run('node', ['--input-type=module', '--eval', program])).toBe('true\n');
});

test("a bundler for browsers gets the browser's build", () => {
  const { metafile } = buildSync({
    stdin: {
      contents: "export { runScene } from 'meniscus'; export { z } from 'meniscus/plugin';",
      resolveDir: project,
    },
    absWorkingDir: project,
    bundle: true,
    format: 'esm',
    metafile: true,
    write: false,
  });
  const inputs = Object.keys(metafile.inputs);
  expect(inputs).toContain('node_modules/meniscus/dist/browser.js');
  expect(inputs).not.toContain('node_modules/meniscus/dist/node.js');
});

test('the package has the viewer and source maps, but no source', () => {
  const paths = ['dist/viewer/index.html', 'dist/node.js.map', 'LICENSE', 'src', 'config'];
  expect(paths.filter((path) => existsSync(join(installed, path)))).toEqual(paths.slice(0, 3));
});
