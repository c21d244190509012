import type { Scalar } from '../kernel/index.js';
import { sequence } from './action.js';
import type { Action } from './action.js';
import { List } from './domain.js';
import type { Grid } from './domain.js';
import { Field } from './field.js';
import type { Channel, Message } from './ranks.js';
import { Requests } from './requests.js';
import type { Places } from './requests.js';
import type { Host, ListKernel } from './system.js';

/** One end of a route: a row for each number that travels. */
class End {
  readonly list = new List('border');
  readonly places: Field<readonly number[]> = new Field(
    { name: 'places', shape: 2, type: 'integer', lifetime: 'derived' },
    this.list,
    0,
  );
  stretches: Places['stretches'] = [];

  async fill(host: Host, { indices, components, stretches }: Places): Promise<void> {
    await host.resize(this.list, indices.length);
    (await host.write(this.places)).forEach((array, column) => array.set(column ? components : indices));
    this.stretches = stretches;
  }

  async messages(host: Host, buffer: Field): Promise<Message[]> {
    const [{ buffer: memory, byteOffset, BYTES_PER_ELEMENT: size }] = await host.read(buffer);
    return this.stretches.map(({ peer, first, last }) => ({
      peer,
      bytes: new Uint8Array(memory, byteOffset + size * first, size * (last - first)),
    }));
  }
}

/** Which numbers of a grid's arrays have copies on other ranks. Fields with the same needs share one. */
export class Route {
  readonly copies = new End();
  readonly originals = new End();
  private version = -1;

  constructor(
    readonly grid: Grid,
    private readonly find: (requests: Requests) => void | Promise<void>,
  ) {}

  async update(host: Host): Promise<void> {
    if (this.version === this.grid.version) return;
    const requests = new Requests(this.grid);
    await this.find(requests);
    const { copies, originals } = requests.settle();
    await this.copies.fill(host, copies);
    await this.originals.fill(host, originals);
    this.version = this.grid.version;
  }
}

/** Other work may come between the two, if it leaves the numbers at the far end alone. */
export interface Transfer {
  readonly start: Action;
  readonly finish: Action;
}

/** What the launcher lends. Its kernels count as no change to the fields that they write. */
export interface Workshop {
  readonly host: Host;
  compile(system: ListKernel): Promise<Action>;
  /** Hears of the bytes that each transfer sends. */
  count(bytes: number): void;
  /** Frees a field's memory. */
  drop(field: Field): void;
}

/** Brings a field's numbers along a route: from the originals to their copies, or back. */
export async function transfer(workshop: Workshop, field: Field, route: Route, back = false): Promise<Transfer> {
  const { host } = workshop;
  const { grid } = route;
  const [from, to] = back ? [route.copies, route.originals] : [route.originals, route.copies];
  const [outgoing, incoming] = [from, to].map(
    ({ list }) =>
      new Field<Scalar>({ name: 'message', shape: 'scalar', type: field.type, lifetime: 'derived' }, list, 0),
  );
  const common = { kind: 'list', name: `border of ${field.name}` } as const;
  const [pack, unpack] = await Promise.all([
    workshop.compile({
      ...common,
      over: from.list,
      reads: [from.places, field],
      writes: [outgoing],
      kernel(row) {
        const [index, component] = row.read(from.places);
        row.write(outgoing, row.gatherComponent(field, index, component));
      },
    }),
    workshop.compile({
      ...common,
      over: to.list,
      reads: [to.places, incoming],
      writes: [field],
      kernel(row) {
        const [index, component] = row.read(to.places);
        row.scatterComponent(field, index, component, row.read(incoming));
      },
    }),
  ]);
  let [channel, version, bytes] = [undefined as Channel | undefined, -1, 0];
  const connect = async (): Promise<void> => {
    await route.update(host);
    const sends = await from.messages(host, outgoing);
    channel = grid.ranks.channel(sends, await to.messages(host, incoming));
    bytes = sends.reduce((total, message) => total + message.bytes.length, 0);
    version = grid.version;
  };
  const send = (): void => {
    channel!.start();
    workshop.count(bytes);
  };
  return {
    start: sequence([() => (version === grid.version ? undefined : connect()), pack, send]),
    finish: sequence([() => channel!.finish(), unpack]),
  };
}
