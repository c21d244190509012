import { decodeText } from '../geometry/formats/text.js';

/** Scenes hold file paths, in which "#", "?" and "%" are ordinary characters. */
export function addressOf(path: string, scene: string): URL {
  return new URL(path.split('/').map(encodeURIComponent).join('/'), new URL(scene, location.href));
}

export async function download(address: URL): Promise<Uint8Array> {
  const response = await fetch(address);
  if (!response.ok) throw new Error(`the server answered ${response.status} for ${address.pathname}`);
  return new Uint8Array(await response.arrayBuffer());
}

const importPattern = /(\b(?:from|import)\s*\(?\s*)(['"])(meniscus(?:\/plugin|\/browser)?|\.\.?\/[^'"\n]+)\2/g;

/** Workers have no import maps, so a plug-in's imports of "meniscus" are pointed at this very module. */
async function link(address: URL, linked: Map<string, string | undefined>): Promise<string> {
  // A module that is met again while it is being linked is part of a cycle, and is left to the browser.
  if (linked.has(address.href)) return linked.get(address.href) ?? address.href;
  linked.set(address.href, undefined);
  const text = decodeText(await download(address));
  const targets = new Map<string, string>();
  for (const [, , , name] of text.matchAll(importPattern)) {
    const relative = new URL(name, address);
    // What cannot be fetched may stand in a comment. If it does not, the import itself reports it.
    targets.set(name, name.startsWith('.') ? await link(relative, linked).catch(() => relative.href) : import.meta.url);
  }
  const source = text.replace(importPattern, (_, lead, quote, name) => `${lead}${quote}${targets.get(name)}${quote}`);
  linked.set(address.href, URL.createObjectURL(new Blob([source], { type: 'text/javascript' })));
  return linked.get(address.href)!;
}

export async function importPlugin(address: URL): Promise<unknown> {
  const linked = new Map<string, string | undefined>();
  return import(await link(address, linked));
}
