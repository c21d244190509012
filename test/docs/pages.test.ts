import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { packageRoot } from '../../src/node.js';
import { selectCases } from '../../src/validation/index.js';
import { pages, proseOf, read } from './blocks.js';

const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );

const links = pages.flatMap((page) =>
  [...proseOf(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)/g)].map(([, path, anchor]) => ({
    page,
    target: path ? join(dirname(page), path) : page,
    anchor,
  })),
);

test('links lead to a page, and to a heading on it', () => {
  expect(links.length).toBeGreaterThan(10);
  expect(links.filter(({ target }) => !existsSync(join(packageRoot, target)))).toEqual([]);
  expect(links.filter(({ target, anchor }) => anchor && !anchorsOf(target).includes(anchor))).toEqual([]);
});

test('the README leads to every page', () => {
  const listed = links.flatMap(({ page, target }) => (page === 'README.md' ? target : []));
  expect(pages.filter((page) => !listed.includes(page))).toEqual(['README.md']);
});

test('the page on validation has every case', () => {
  const page = read('docs/validation.md');
  expect(selectCases([]).flatMap(({ name }) => (page.includes(`| \`${name}\`: `) ? [] : name))).toEqual([]);
});
