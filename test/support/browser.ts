import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { delimiter, extname, join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, onTestFinished } from 'vitest';
import { packageRoot } from '../../src/node.js';
import { requires } from './index.js';

const names = ['chromium', 'chromium-browser', 'google-chrome'];
const candidates = process.env.MENISCUS_CHROMIUM
  ? [process.env.MENISCUS_CHROMIUM]
  : (process.env.PATH ?? '').split(delimiter).flatMap((folder) => names.map((name) => join(folder, name)));

export const chromiumPath = candidates.find((path) => existsSync(path));
export const chromiumObstacle = chromiumPath
  ? undefined
  : 'Chromium is missing: put it on PATH, or name it in MENISCUS_CHROMIUM';

/** Headless, with WebGL2 and WebGPU in software. */
export function launchChromium() {
  return chromium.launch({
    executablePath: chromiumPath,
    args: [
      '--enable-unsafe-webgpu',
      '--enable-unsafe-swiftshader',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-quic',
      '--disable-sync',
    ],
  });
}

const types = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' };
const isolation = { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' };

/** A plain file server on loopback, until the test ends. `files` are served beside the folder's. Gives its address. */
export async function serveFolder(folder, { isolated = true, files = {} } = {}) {
  const server = createServer(async (request, response) => {
    const path = new URL(request.url, 'http://127.0.0.1').pathname.slice(1);
    const body = files[path] ?? (await readFile(join(folder, path)).catch(() => undefined));
    const type = types[extname(path)] ?? 'application/octet-stream';
    response.writeHead(body === undefined ? 404 : 200, { 'Content-Type': type, ...(isolated && isolation) }).end(body);
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${(server.address() as { port: number }).port}/`;
}

/** Call it at the top of a test file: the file's tests share one Chromium. Pages close when their test ends. */
export function useBrowser() {
  let launched;
  afterAll(async () => (await launched)?.close());

  async function newPage(test, options = {}) {
    requires(test, chromiumObstacle);
    const page = await (await (launched ??= launchChromium())).newPage(options);
    page.setDefaultTimeout(120_000);
    onTestFinished(() => page.close());
    return page;
  }

  /** An empty page beside dist/, with dist/browser.js as the global `meniscus`. */
  async function libraryPage(test, { isolated = true, files = {} } = {}) {
    const page = await newPage(test);
    const blank = { 'blank.html': '<!doctype html><title>Test</title>', ...files };
    await page.goto(`${await serveFolder(join(packageRoot, 'dist'), { isolated, files: blank })}blank.html`);
    // As text, because vitest rewrites `import()` in functions.
    await page.evaluate("import('/browser.js').then((library) => void (globalThis.meniscus = library))");
    return page;
  }

  return { newPage, libraryPage };
}

/** Like `page.evaluate` on a library page, but in a worker, where threads are allowed. */
export function evaluateInWorker(page, work, input?) {
  return page.evaluate(
    ([work, input]) => {
      const source = `import * as library from '${location.origin}/browser.js';
        globalThis.meniscus = library;
        onmessage = async ({ data }) => {
          try { postMessage({ result: await (${work})(data) }); } catch (error) { postMessage({ error }); }
        };`;
      const worker = new Worker(URL.createObjectURL(new Blob([source], { type: 'text/javascript' })), {
        type: 'module',
      });
      worker.postMessage(input);
      return new Promise((resolve, reject) => {
        worker.onmessage = ({ data }) => (data.error ? reject(data.error) : resolve(data.result));
        worker.onerror = ({ message }) => reject(new Error(message));
      }).finally(() => worker.terminate());
    },
    [String(work), input],
  );
}
