import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../../src/node.js';

export const read = (page) => readFileSync(join(packageRoot, page), 'utf8');

export const pages = [
  'README.md',
  ...readdirSync(join(packageRoot, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];

const fenced = /^ *```(\w*)\n([^]*?)^ *```$/gm;

export const proseOf = (page) => read(page).replace(fenced, '');

/** Every code block of the manual. */
export const blocks = pages.flatMap((page) => {
  const content = read(page);
  return [...content.matchAll(fenced)].map(({ 1: language, 2: text, index }) => ({
    place: `${page}:${content.slice(0, index).split('\n').length}`,
    page,
    language,
    text,
  }));
});

/** The text of the one block of a page that holds the mark. */
export function blockWith(page, mark) {
  const found = blocks.filter((block) => block.page === page && block.text.includes(mark));
  if (found.length !== 1) throw new Error(`${page} has ${found.length} code blocks with "${mark}", and needs one.`);
  return found[0].text;
}

/** test/plugins.test.ts holds these to their exact solutions. */
export const tutorials = {
  dyeCode: blockWith('docs/plugins.md', 'const Dye'),
  dyeScene: blockWith('docs/plugins.md', '[dye.js]'),
  controlCode: blockWith('docs/plugins.md', 'run.drive'),
  controlScene: blockWith('docs/plugins.md', '[control.js]'),
};

/** test/browser/library.test.ts runs it in Chromium. */
export const browserProgram = blockWith('docs/viewer.md', './browser.js');
