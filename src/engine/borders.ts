import type { Pending } from '../backends/backend.js';
import { sequence } from './action.js';
import type { Action } from './action.js';
import { Grid } from './domain.js';
import type { Field } from './field.js';
import type { Sweep } from './fusion.js';
import { requestArrivals, requestGhosts } from './halo.js';
import { inspect, isSplit, touchesOf } from './inspection.js';
import type { Ranks } from './ranks.js';
import type { Requests } from './requests.js';
import type { Schedule } from './schedule.js';
import type { Part } from './spans.js';
import type { Store } from './store.js';
import { Route, transfer } from './transfer.js';
import type { Transfer, Workshop } from './transfer.js';

/** A sweep's kernel, over all its cells or rows or over a part of them. */
export type Visit = (part?: Part) => Action;

const starts = (transfers: readonly Transfer[]): Action[] => transfers.map(({ start }) => start);
const finishes = (transfers: readonly Transfer[]): Action[] => transfers.map(({ finish }) => finish);

/** What crosses between ranks round each sweep. */
export class Borders {
  /** By this rank, since the start. */
  bytesSent = 0;
  private readonly routes = new Map<string, Route>();
  /** How deep each field's halo has been filled from other ranks since the field last changed. */
  private readonly filled = new Map<Field, number>();
  private readonly streamed: ReadonlySet<Field>;

  constructor(
    private readonly ranks: Ranks,
    private readonly schedule: Schedule,
    private readonly store: Store,
    private readonly tools: (backend: string) => Pick<Workshop, 'host' | 'compile'>,
  ) {
    this.streamed = new Set(schedule.sweeps.flatMap(({ streamed }) => streamed));
  }

  touch(field: Field): void {
    this.filled.set(field, 0);
  }

  /** The sweep with its exchanges. On a grid, the cells far from other ranks are swept while the messages travel. */
  async surround(sweep: Sweep, visit: Visit, conclude: Action): Promise<Action[]> {
    const workshop: Workshop = {
      ...this.tools(sweep.backend),
      count: (bytes) => void (this.bytesSent += bytes),
      drop: (field) => this.store.drop(field),
    };
    const fills = await Promise.all(sweep.halos.filter(isSplit).map((field) => this.fill(workshop, field, sweep)));
    if (!(sweep.domain instanceof Grid)) return this.overList(workshop, sweep, fills, [visit(), conclude]);

    const arrivals = await Promise.all(sweep.streamed.filter(isSplit).map((field) => this.arrivals(workshop, field)));
    // Messages take the populations from where they will be once the sweep is over.
    const flip = (): void => {
      for (const field of sweep.streamed) this.store.flip(field);
    };
    const send = arrivals.length ? [flip, ...starts(arrivals), flip] : [];
    if (touchesOf(sweep).length || !(fills.length || arrivals.length))
      return [...starts(fills), ...finishes(fills), visit(), ...send, conclude, ...finishes(arrivals)];
    const depth = Math.max(1, ...sweep.reach.values());
    const share = !fills.length ? 0 : arrivals.length ? 0.5 : 1;
    return [
      ...starts(fills),
      visit({ depth, interior: [0, share] }),
      ...finishes(fills),
      visit({ depth }),
      ...send,
      visit({ depth, interior: [share, 1] }),
      conclude,
      ...finishes(arrivals),
    ];
  }

  private async overList(workshop: Workshop, sweep: Sweep, fills: Transfer[], work: Action[]): Promise<Action[]> {
    const { systems, stored, located } = sweep;
    const touches = located || systems.some(({ blockwise }) => blockwise) ? [] : touchesOf(sweep);
    const transfers = (back: boolean): Promise<Transfer[]> => {
      const chosen = touches.filter(({ use }) => (use !== 'gather') === back);
      return Promise.all(
        [...new Set(chosen.map(({ field }) => field))].map((field) => {
          const own = chosen.filter((touch) => touch.field === field);
          const find = (requests: Requests): Promise<void> =>
            inspect(workshop, sweep, own, this.streamed.has(field), requests);
          return transfer(workshop, field, new Route(field.domain as Grid, find), back);
        }),
      );
    };
    const [before, after] = [[...fills, ...(await transfers(false))], await transfers(true)];
    const merges = located ? stored.map((field) => () => this.merge(field)) : [];
    return [...starts(before), ...finishes(before), ...work, ...starts(after), ...finishes(after), ...merges];
  }

  private merge(field: Field): void {
    for (const { buffer, byteOffset, byteLength } of this.store.arrays(field))
      this.ranks.merge(new Uint8Array(buffer, byteOffset, byteLength));
  }

  private async fill(workshop: Workshop, field: Field, sweep: Sweep): Promise<Transfer> {
    const depth = Math.max(...[sweep, ...this.schedule.sweeps].map(({ reach }) => reach.get(field) ?? 0));
    const grid = field.domain as Grid;
    const needs = {
      depth,
      components: field.components,
      mirrored: field.definition.outside !== 'kept',
      openOnly: this.streamed.has(field),
    };
    const route = this.route(grid, JSON.stringify(needs), (requests) => requestGhosts(grid, needs, requests));
    const { start, finish } = await transfer(workshop, field, route);
    const complete = sequence([finish, () => void this.filled.set(field, depth)]);
    const ifStale = (action: Action) => (): Pending => ((this.filled.get(field) ?? 0) < depth ? action() : undefined);
    return { start: ifStale(start), finish: ifStale(complete) };
  }

  private arrivals(workshop: Workshop, field: Field): Promise<Transfer> {
    const [grid, velocities] = [field.domain as Grid, field.velocities!];
    const route = this.route(grid, velocities.name, (requests) => requestArrivals(grid, velocities, requests));
    return transfer(workshop, field, route);
  }

  private route(grid: Grid, needs: string, find: (requests: Requests) => void): Route {
    const key = `${needs} ${grid.name}`;
    if (!this.routes.has(key)) this.routes.set(key, new Route(grid, find));
    return this.routes.get(key)!;
  }
}
