import type { LatticeFlowData } from '../../components/index.js';
import { plus, scale } from '../../src/plugin/index.js';
import type { Cell, Direction, Field, Scalar, System } from '../../src/plugin/index.js';

/**
 * Adds an even term to the equilibrium of any collision operator, by taking it out of the populations before and
 * putting it back after. Each moment then gains it at that moment's own rate. The rest population keeps the mass.
 */
export function shiftEquilibrium(
  { set, populations }: LatticeFlowData,
  name: string,
  reads: readonly Field[],
  term: (cell: Cell, direction: Direction) => Scalar,
): System[] {
  const half = (label: string, sign: number, order: Pick<System, 'before' | 'after'>): System => ({
    name: label,
    kind: 'cell',
    phase: 'collide',
    ...order,
    reads: [populations, ...reads],
    writes: [populations],
    kernel(cell) {
      const even = scale(
        sign,
        set.pairs.map((direction) => term(cell, direction)),
      );
      cell.write(populations, plus(cell.read(populations), set.join({ even, odd: even.map(() => 0) }, 0)));
    },
  });
  return [
    half(`${name}.withdraw`, -1, { after: ['weigh-populations?'], before: ['collision'] }),
    half(name, 1, { after: ['collision'], before: ['impedance?', 'recolor'] }),
  ];
}
