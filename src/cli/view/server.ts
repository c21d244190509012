import { once } from 'node:events';
import { open, realpath, stat } from 'node:fs/promises';
import { createServer } from 'node:http';
import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import { extname, isAbsolute, join, relative, sep } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { catalogOf, filesPrefix } from './catalog.js';
import type { Target } from './catalog.js';

export const loopback = '127.0.0.1';

const siteTypes: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.txt': 'text/plain; charset=utf-8',
};

const headers = {
  // These two isolate the page, which lets its workers share memory.
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-store',
  // Kernels are compiled from text, and threads and plug-ins are started from blobs. Nothing may reach another host.
  'Content-Security-Policy':
    "default-src 'self'; script-src 'self' blob: 'unsafe-eval'; style-src 'self' 'unsafe-inline'; " +
    "img-src 'self' data:; frame-ancestors 'none'",
};

/** The real path of a plain file, unless it lies outside the folder or is hidden, before or after links are followed. */
async function fileWithin(folder: string, path: string): Promise<string | undefined> {
  const isOpenToView = (parts: string[]): boolean => !parts.some((part) => part.startsWith('.'));
  try {
    const decoded = decodeURIComponent(path);
    if (!isOpenToView(decoded.split(/[/\\]/))) return undefined;
    const [root, file] = await Promise.all([realpath(folder), realpath(join(folder, decoded))]);
    const inner = relative(root, file);
    return !isAbsolute(inner) && isOpenToView(inner.split(sep)) && (await stat(file)).isFile() ? file : undefined;
  } catch {
    return undefined;
  }
}

async function answer(site: string, target: Target, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const send = (status: number, text: string, type = siteTypes['.txt']): void =>
    void response.writeHead(status, { ...headers, 'Content-Type': type }).end(text);
  // Any other name is a web site that has pointed its own name at this machine. Ports differ behind a tunnel.
  if (!/^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i.test(request.headers.host ?? '')) {
    return send(403, `Open the viewer as ${loopback} or localhost.\n`);
  }
  if (request.method !== 'GET' && request.method !== 'HEAD') return send(405, 'The viewer only reads.\n');
  const path = request.url!.slice(1).split('?')[0] || 'index.html';
  if (path === 'catalog.json') return send(200, JSON.stringify(await catalogOf(site, target)), 'application/json');

  const isOwn = path.startsWith(filesPrefix);
  const found = isOwn
    ? target.folder && (await fileWithin(target.folder, path.slice(filesPrefix.length)))
    : await fileWithin(site, path);
  if (!found) return send(404, 'There is no such file in the folder that is served.\n');
  const file = await open(found);
  // The user's files are data: none of them may become a page of this site.
  response.writeHead(200, {
    ...headers,
    'Content-Type': (!isOwn && siteTypes[extname(found)]) || 'application/octet-stream',
  });
  await pipeline(file.createReadStream(), response);
}

/** Serves the built viewer in `site`, and the target's folder, on loopback. */
export async function serveViewer(site: string, target: Target, port: number): Promise<Server> {
  const server = createServer((request, response) => {
    answer(site, target, request, response).catch(() =>
      response.headersSent ? response.destroy() : response.writeHead(500, headers).end(),
    );
  });
  await once(server.listen(port, loopback), 'listening');
  return server;
}
