import { haloFiller } from '../../src/plugin/index.js';
import type { Context, Field, Grid, Numbers, Scalar, System } from '../../src/plugin/index.js';
import { linkedAxes } from '../host/grids.js';

/** Each pass adds a variance of 1/3, and its weights (1, 4, 1)/6 make it isotropic to fourth order. */
const exchange = 1 / 6;
/** A recoloured interface has a variance of a little over one square cell. */
const passes = 4;

/** One step of diffusion along an axis, in place. Nothing crosses into a closed cell. */
function diffuse(grid: Grid, values: Numbers, axis: number): void {
  const [labels, stride, { first }] = [grid.labels!, grid.strides[axis], grid.block];
  const inflows = new Float64Array(stride);
  const flux = (from: number, to: number): number =>
    labels[from] || labels[to] ? 0 : exchange * (values[from] - values[to]);
  grid.forEachRun((row, coordinates, width) => {
    const line = axis === 2 ? (coordinates[1] - first[1]) * grid.strides[1] : 0;
    for (let x = 0, cell = row; x < width; x++, cell++) {
      const slot = axis ? line + x : 0;
      const inflow = (axis ? coordinates[axis] - first[axis] : x) ? inflows[slot] : flux(cell - stride, cell);
      inflows[slot] = flux(cell, cell + stride);
      values[cell] += inflow - inflows[slot];
    }
  });
}

/**
 * Spreads the edges of the fills to the width of an interface, keeping their volume. On an edge one cell wide the
 * curvature comes out several times too small, and the pressure that balances it would too.
 */
export function softenFills({ grid }: Context, fractions: readonly Field<Scalar>[]): System {
  return {
    name: 'soften-fills',
    kind: 'host',
    phase: 'initialize',
    after: ['fill'],
    writes: fractions,
    blockwise: true,
    async run(host) {
      const wrap = haloFiller(grid);
      for (const fraction of fractions) {
        const [values] = await host.write(fraction);
        for (let pass = 0; pass < passes; pass++) {
          for (const axis of linkedAxes(grid)) {
            wrap(values);
            diffuse(grid, values, axis);
          }
        }
      }
    },
  };
}
