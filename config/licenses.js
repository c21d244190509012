import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** The licence of every package that esbuild put into these builds, as one text. */
export function licensesOf(...builds) {
  const inputs = builds.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []));
  const notices = [...folders].sort().map((folder) => {
    const { name, version, license, author } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
    const texts = files.map((file) => readFileSync(join(folder, file), 'utf8').trim());
    const stated = `Its package has no licence file, and states: ${license}, by ${author?.name ?? author}.`;
    return `${name} ${version}\n\n${texts.join('\n\n') || stated}`;
  });
  return `${[`Meniscus\n\n${readFileSync('LICENSE', 'utf8').trim()}`, ...notices].join(`\n\n${'-'.repeat(80)}\n`)}\n`;
}
