import fc from 'fast-check';
import { expect, test } from 'vitest';
import { blockOf } from '../../src/engine/decomposition.js';
import { alone } from '../../src/engine/ranks.js';
import { cellIn, overlapOf, range, volumeOf, wholeBox } from '../../src/node.js';

const blocksOf = (size, count, isOpen?) => range(count).map((rank) => blockOf(wholeBox(size), rank, count, isOpen));

test('blocks tile the grid', () => {
  const size = fc.array(fc.integer({ min: 16, max: 60 }), { minLength: 2, maxLength: 3 });
  const tiles = (sides, count) => {
    const blocks = blocksOf(sides, count);
    expect(blocks.reduce((total, block) => total + volumeOf(block), 0)).toBe(volumeOf(wholeBox(sides)));
    expect(blocks.some((a) => blocks.some((b) => a !== b && volumeOf(overlapOf(a, b))))).toBe(false);
    expect(blocks.map((block) => overlapOf(block, wholeBox(sides)))).toEqual(blocks);
  };
  fc.assert(fc.property(size, fc.integer({ min: 1, max: 17 }), tiles), { seed: 1, numRuns: 50 });
});

test('blocks hold about as many open cells each', () => {
  const isOpen = ([x, y]) => Math.hypot(x - 40, y - 50) < 35 || y > 190;
  const counts = blocksOf([300, 200], 5, isOpen).map(
    (block) => range(volumeOf(block)).filter((cell) => isOpen(cellIn(block, cell).map((value) => value + 0.5))).length,
  );
  expect(Math.max(...counts) / (counts.reduce((a, b) => a + b) / 5)).toBeLessThan(1.2);
});

test('a sum over the ranks has the same bits in any order, and keeps what cancels', () => {
  const terms = [1e8, ...range(1000).map((term) => Math.sin(term) * 10 ** -(term % 9)), -1e8];
  const total = alone.sum(terms);
  expect(alone.sum(terms.toReversed())).toBe(total);
  expect(alone.sum(terms.toSorted())).toBe(total);
  expect(total).toBeCloseTo(
    terms.slice(1, -1).reduce((a, b) => a + b),
    13,
  );
});
