import { defineProbe, range, vector, z } from '../../src/plugin/index.js';
import type { Context, Grid, Host, Point, Reading, VectorQuantity } from '../../src/plugin/index.js';
import { outputField } from './fields.js';

const fields = z.array(z.string()).default(['velocity', 'pressure']);

function inside(context: Context, position: VectorQuantity): number[] {
  const point = position.numbers;
  if (point.some((value, axis) => value < -1e-9 || value > context.grid.size[axis] + 1e-9)) {
    context.fail(position, 'the point lies outside the domain, which spans 0 to its size. Move it inside.');
  }
  return point;
}

/** The cells round a point, with their weights for linear interpolation. Closed cells count only if all are closed. */
function corners(grid: Grid, point: Point): { index: number; weight: number }[] {
  const all = range(2 ** point.length).map((corner) => {
    const cell = point.map((value, axis) => Math.floor(value - 0.5) + ((corner >> axis) & 1));
    const weight = cell.reduce((product, value, axis) => product * (1 - Math.abs(value + 0.5 - point[axis])), 1);
    return {
      index: grid.index(grid.wrap(cell).map((value, axis) => Math.max(0, Math.min(grid.size[axis] - 1, value)))),
      weight,
    };
  });
  const open = all.filter(({ index, weight }) => weight && grid.isOpen(index));
  const total = open.reduce((sum, { weight }) => sum + weight, 0);
  return open.length ? open.map(({ index, weight }) => ({ index, weight: weight / total })) : all;
}

/** For each field, its value at each point. */
function interpolator(
  context: Context,
  points: readonly Point[],
  names: readonly string[],
): (host: Host) => Promise<[string, Reading[]][]> {
  const chosen = names.map((name) => outputField(context, name, names));
  return (host) => {
    const stencils = points.map((point) => corners(context.grid, point));
    const cells = stencils.flat().map(({ index }) => index);
    return Promise.all(
      chosen.map(async (field): Promise<[string, Reading[]]> => {
        const samples = await host.sample(field, cells);
        const components = samples.length / cells.length;
        let next = 0;
        const values = stencils.map((stencil) => {
          const first = next;
          next += stencil.length;
          const value = range(components).map(
            (component) =>
              context.units.scale(field.kind) *
              stencil.reduce(
                (sum, { weight }, corner) => sum + weight * samples[(first + corner) * components + component],
                0,
              ),
          );
          return field.shape === 'scalar' ? value[0] : value;
        });
        return [field.name, values];
      }),
    );
  };
}

export const point = defineProbe({
  type: 'point',
  summary: 'Fields at one point, interpolated between the centres of open cells.',
  options: { position: vector('length'), fields },
  create(options, context) {
    const interpolate = interpolator(context, [inside(context, options.position)], options.fields);
    return async (host) => Object.fromEntries((await interpolate(host)).map(([name, [value]]) => [name, value]));
  },
});

export const line = defineProbe({
  type: 'line',
  summary: 'Fields at the middles of equal parts of a line.',
  options: {
    from: vector('length'),
    to: vector('length'),
    points: z.int().min(1).max(100_000).optional().describe('One for each cell along the line, unless given.'),
    fields,
  },
  lists: ['positions'],
  create(options, context) {
    const [from, to] = [inside(context, options.from), inside(context, options.to)];
    const count = options.points ?? Math.max(1, Math.round(Math.hypot(...from.map((value, axis) => to[axis] - value))));
    const points = range(count).map((part) =>
      from.map((value, axis) => value + ((to[axis] - value) * (part + 0.5)) / count),
    );
    const positions = points.map((each) => each.map((value) => value * context.units.dx));
    const interpolate = interpolator(context, points, options.fields);
    return async (host) => ({ positions, ...Object.fromEntries(await interpolate(host)) });
  },
});
