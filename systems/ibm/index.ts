import { Force, Velocity } from '../../components/index.js';
import {
  and,
  clamp,
  dot,
  less,
  lessOrEqual,
  minus,
  Parameter,
  plus,
  range,
  Reduction,
  select,
  subtract,
} from '../../src/plugin/index.js';
import type {
  Context,
  Expression,
  Field,
  Host,
  List,
  ListKernel,
  Row,
  Scalar,
  System,
  Vector,
} from '../../src/plugin/index.js';
import { deltas, distribute, footprint, interpolate, nearestImage } from './footprint.js';
import type { Delta, DeltaName, Tap } from './footprint.js';
import { slabsInBlock } from './slabs.js';

export { deltas, footprint, interpolate, isSealed, nearestImage } from './footprint.js';
export { binsOf } from './slabs.js';
export type { DeltaName } from './footprint.js';

/** How far, in cells, a point may move before the points are sorted again. */
export const slack = 0.5;

/** Couples a list of points to the grid. Its systems' names begin with `name`. */
export class ImmersedBoundary {
  /** Counts the sortings. No point has moved further than `slack` since the last one. */
  revision = 0;
  private readonly points: List;
  private readonly delta: Delta;

  /** `position` is a vector field on the list, in cells. */
  constructor(
    private readonly context: Context,
    private readonly name: string,
    private readonly position: Field<Vector>,
    kernel: DeltaName,
  ) {
    this.points = position.domain as List;
    this.delta = deltas[kernel];
  }

  /** In a list kernel: a grid field at any position, one value for each component. */
  interpolate(row: Row, field: Field, position: Vector): Expression[] {
    return interpolate(row, field, footprint(this.context, this.delta, position));
  }

  /** Writes each point's `velocity`. */
  interpolation(velocity: Field<Vector>, source: Field<Vector> = this.context.world.field(Velocity)): System {
    const { position } = this;
    return {
      name: `${this.name}-interpolation`,
      kind: 'list',
      phase: 'advect',
      over: this.points,
      reads: [position, source],
      writes: [velocity],
      kernel: (row) => row.write(velocity, this.interpolate(row, source, row.read(position))),
    };
  }

  /** Moves each point by its velocity. What rounding drops is carried over, or slow points would stand still in f32. */
  advection(velocity: Field<Vector>): System {
    const { position } = this;
    const remainder = this.remainder;
    return {
      name: `${this.name}-advection`,
      kind: 'list',
      phase: 'advect',
      over: this.points,
      after: [`${this.name}-interpolation?`],
      reads: [position, velocity, remainder],
      writes: [position, remainder],
      kernel(row) {
        const [from, step] = [row.read(position), plus(row.read(velocity), row.read(remainder))];
        const to = plus(from, step);
        row.write(position, to);
        row.write(remainder, minus(step, minus(to, from)));
      },
    };
  }

  /** The distance that each point still has to move. Advection adds it to the next step. */
  get remainder(): Field<Vector> {
    return this.context.world.field(Remainder, this.points);
  }

  /** Spreads each point's `force`, and adds the result to the flow's force. */
  forcing(force: Field<Vector>): System[] {
    const { world } = this.context;
    const spread = world.field({ name: `${this.name} force`, shape: 'vector', lifetime: 'derived' });
    const total = world.field(Force);
    const [clearing, ...others] = this.spreading([[force, spread]]);
    const { name, phase, before } = clearing;
    const task = [clearing as ListKernel];
    // The flow's sweep clears each cell as it passes, which costs next to nothing. That leaves a refresh without a step.
    let taken = true;
    const clear = (host: Host): Promise<void> | undefined => {
      const pending = taken ? undefined : host.run(task);
      taken = false;
      return pending;
    };
    return [
      { name, kind: 'host', phase, before, writes: [spread], tasks: [task], run: clear },
      ...others,
      {
        name: `${this.name}-forcing`,
        kind: 'cell',
        phase: 'force',
        reads: [spread],
        writes: [spread],
        adds: [total],
        kernel(cell) {
          cell.add(total, cell.read(spread));
          cell.write(
            spread,
            range(spread.components).map(() => 0),
          );
        },
      },
      { name: `${this.name}-force-taken`, kind: 'host', phase: 'project', run: () => void (taken = true) },
    ];
  }

  /**
   * In the `refresh` phase, makes each grid field the spread of a field of the points. Each thread takes a slab of
   * cells, and adds the points that touch it in ascending order, so the sums do not depend on the slabs.
   */
  spreading(pairs: readonly (readonly [amount: Field, target: Field])[]): System[] {
    const { context, name, position, points, delta } = this;
    const { world, grid } = context;
    const targets = pairs.map(([, target]) => target);
    const entries = world.createList(`${name} slabs`);
    // A point, or −1 to pad the slab; the slab's first layer; the layer after its last.
    const entry = world.field({ name: 'entry', shape: 3, type: 'integer', lifetime: 'derived' }, entries);
    const spreadAt = world.field({ name: 'spread at', shape: 'vector', lifetime: 'derived' }, entries);
    const sortedAt = world.field({ name: `${name} sorted at`, shape: 'vector', lifetime: 'derived' }, points);
    const [furthest, slabRows] = [new Reduction('maximum'), new Parameter(0, 'integer')];
    let sortedCount = -1;

    const sort = async (host: Host): Promise<void> => {
      const { bounds, members } = slabsInBlock(
        grid,
        await host.read(position),
        Math.ceil((delta.width - 1) / 2 + slack),
      );
      const rows = (slabRows.value = Math.max(...members.map(({ length }) => length)));
      await host.resize(entries, rows * members.length);
      const [point, first, last] = await host.write(entry);
      members.forEach((chosen, slab) => {
        const [from, to] = [slab * rows, (slab + 1) * rows];
        point.fill(-1, from, to).set(chosen, from);
        first.fill(bounds[slab], from, to);
        last.fill(bounds[slab + 1], from, to);
      });
      const present = await host.read(position);
      (await host.write(sortedAt)).forEach((values, axis) => values.set(present[axis]));
      sortedCount = points.count;
      this.revision++;
    };

    return [
      {
        name: `${name}-clearing`,
        kind: 'list',
        phase: 'refresh',
        over: entries,
        blockwise: true,
        before: [`${name}-sorting`, `${name}-spreading`],
        reads: [spreadAt],
        writes: targets,
        kernel(row) {
          const taps = footprint(context, delta, row.read(spreadAt));
          for (const target of targets) {
            const zeros = range(target.components).map(() => 0);
            distribute(target, taps, zeros, (index) => row.scatter(target, index, zeros));
          }
        },
      },
      {
        name: `${name}-travel`,
        kind: 'list',
        phase: 'refresh',
        over: points,
        before: [`${name}-sorting`],
        reads: [position, sortedAt],
        kernel(row) {
          const moved = nearestImage(grid, minus(row.read(position), row.read(sortedAt)));
          row.reduce(furthest, dot(moved, moved));
        },
      },
      {
        name: `${name}-sorting`,
        kind: 'host',
        phase: 'refresh',
        reads: [position],
        writes: [entry, sortedAt],
        run: (host) => (sortedCount !== points.count || furthest.value > (0.99 * slack) ** 2 ? sort(host) : undefined),
      },
      {
        name: `${name}-spreading`,
        kind: 'list',
        phase: 'refresh',
        over: entries,
        blockwise: true,
        independentRows: slabRows,
        reads: [entry, position, ...pairs.map(([amount]) => amount)],
        writes: [spreadAt],
        adds: targets,
        kernel(row) {
          const [point, first, last] = row.read(entry);
          const at = row.gather(position, point);
          const taps = footprint(context, delta, at);
          taps.push(taps.pop()!.map((tap) => confine(tap, lessOrEqual(0, point), first, last)));
          for (const [amount, target] of pairs)
            distribute(target, taps, [row.gather(amount, point)].flat(), (index, share) =>
              row.accumulate(target, index, share),
            );
          row.write(spreadAt, at);
        },
      },
    ];
  }
}

const Remainder = { name: 'remainder', shape: 'vector' } as const;

/** A tap outside the slab adds zero to the slab's nearest layer, which is in the cache. */
function confine({ coordinate, weight, normalWeight }: Tap, real: Scalar, first: Scalar, last: Scalar): Tap {
  const owned = and(real, and(lessOrEqual(first, coordinate), less(coordinate, last)));
  return {
    coordinate: clamp(coordinate, first, subtract(last, 1)),
    weight: select(owned, weight, 0),
    normalWeight: select(owned, normalWeight, 0),
  };
}
