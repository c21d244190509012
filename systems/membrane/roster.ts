import { evaluator, range } from '../../src/plugin/index.js';
import type { Body, Context, Field, Host, List, System } from '../../src/plugin/index.js';
import { properties, skinsOf } from './material.js';
import type { Property, Skin } from './material.js';
import { restingElements, restingHinges, sharesOf } from './rest.js';
import type { RestRows } from './rest.js';
import type { Stencils, Tables } from './tables.js';

/** Where each part starts when they are laid end to end, then the total. */
function startsOf(lengths: readonly number[]): number[] {
  const starts = [0];
  for (const length of lengths) starts.push(starts.at(-1)! + length);
  return starts;
}

/** Makes these the rows of a field's list. */
async function writeRows(host: Host, field: Field, rows: readonly (number | ArrayLike<number>)[]): Promise<void> {
  await host.resize(field.domain as List, rows.length);
  (await host.write(field)).forEach((values, component) =>
    rows.forEach((row, index) => (values[index] = typeof row === 'number' ? row : row[component])),
  );
}

const names = Object.keys(properties) as Property[];

/** Keeps the tables in line with the entities that have a membrane, and with the params. */
export class Roster {
  skins: readonly Skin[] = [];
  /** Counts the times that the tables were rebuilt. */
  revision = 0;
  /** Whether bodies came or went in the present refresh. After a restored state, none did. */
  changed = false;
  private starts = [0];
  private entityChanges = -1;
  private material = (): Float64Array => new Float64Array();
  private written = new Float64Array();

  /** `carried` are the points' state fields other than the position. */
  constructor(
    private readonly context: Context,
    private readonly tables: Tables,
    private readonly carried: readonly Field[],
  ) {}

  system(): System {
    const { points, elements, hinges, bodies } = this.tables;
    const state = [bodies.identity, points.position, ...this.carried];
    const stencils = [elements, hinges ?? []].flat();
    return {
      name: 'membrane-roster',
      kind: 'host',
      phase: 'refresh',
      reads: state,
      writes: [
        ...state,
        ...[points.body, points.share, bodies.body, bodies.rows, ...Object.values(bodies.material)],
        ...stencils.flatMap(({ body, members, rest, incident, incidence }) => [
          body,
          members,
          rest,
          incident,
          incidence,
        ]),
      ],
      run: (host) => {
        this.changed = false;
        if (this.entityChanges !== this.context.entityChanges || points.list.count !== this.starts.at(-1))
          return this.rebuild(host);
        if (this.material().some((value, index) => value !== this.written[index])) return this.writeMaterial(host);
      },
    };
  }

  /** A field of one body's points, with the components of a point side by side. Empty if there is no such body. */
  async read(host: Host, field: Field, name: string): Promise<Float64Array> {
    const body = this.indexOf(name);
    const [first, end] = body < 0 ? [0, 0] : this.starts.slice(body, body + 2);
    const values = new Float64Array((end - first) * field.components);
    (await host.read(field)).forEach((part, component) => {
      for (let row = first; row < end; row++) values[(row - first) * field.components + component] = part[row];
    });
    return values;
  }

  private indexOf(name: string): number {
    return this.skins.findIndex((skin) => skin.name === name);
  }

  /** For output. Once the body has been removed, its mesh is empty. */
  body(name: string): Body {
    const mesh: Body['mesh'] = async (host) => {
      const points = await this.read(host, this.tables.points.position, name);
      return {
        points: this.context.world.precision === 'f32' ? Float32Array.from(points) : points,
        elements: Int32Array.from(this.skins[this.indexOf(name)]?.surface.elements.flat() ?? []),
      };
    };
    return { name, mesh };
  }

  private async rebuild(host: Host): Promise<void> {
    const { context } = this;
    const { points, elements, hinges, bodies } = this.tables;
    this.entityChanges = context.entityChanges;
    const skins = (this.skins = skinsOf(context.world));
    const starts = (this.starts = startsOf(skins.map(({ surface }) => surface.points.length)));
    await this.carryState(host);
    await writeRows(
      host,
      points.body,
      skins.flatMap(({ surface }, body) => surface.points.map(() => body)),
    );
    await writeRows(host, points.share, skins.flatMap(sharesOf));
    await this.writeStencils(host, elements, skins.map(restingElements));
    if (hinges) await this.writeStencils(host, hinges, skins.map(restingHinges));
    const firstElements = startsOf(skins.map(({ surface }) => surface.elements.length));
    await writeRows(host, bodies.body, range(skins.length));
    await writeRows(
      host,
      bodies.rows,
      skins.map(({ surface }, body) => [
        starts[body],
        surface.points.length,
        firstElements[body],
        surface.elements.length,
      ]),
    );
    this.material = evaluator(names.flatMap((name) => skins.map((skin) => properties[name](skin))));
    await this.writeMaterial(host);
    for (const { name } of skins) context.addBody(this.body(name));
    this.revision++;
  }

  /** Bodies that the state already holds keep their rows. The others start on their shapes, at rest. */
  private async carryState(host: Host): Promise<void> {
    const { skins, starts } = this;
    const { points, bodies } = this.tables;
    const [serials, counts] = (await host.read(bodies.identity)).map((values) => [...values]);
    const oldStarts = startsOf(counts);
    const origins = skins.map(({ serial, surface }) =>
      serials.findIndex((old, body) => old === serial && counts[body] === surface.points.length),
    );
    this.changed = serials.length !== skins.length || origins.includes(-1);
    const fields = [points.position, ...this.carried];
    const saved = [];
    for (const field of fields) saved.push((await host.read(field)).map((values) => values.slice()));
    await host.resize(points.list, starts.at(-1)!);
    for (const [index, field] of fields.entries()) {
      for (const [axis, values] of (await host.write(field)).entries()) {
        const old = saved[index][axis];
        origins.forEach((origin, body) => {
          const fresh = (): number[] => skins[body].surface.points.map((point) => (index ? 0 : point[axis]));
          values.set(origin < 0 ? fresh() : old.subarray(oldStarts[origin], oldStarts[origin + 1]), starts[body]);
        });
      }
    }
    await writeRows(
      host,
      bodies.identity,
      skins.map(({ serial, surface }) => [serial, surface.points.length]),
    );
  }

  private async writeStencils(host: Host, stencils: Stencils, parts: readonly RestRows[]): Promise<void> {
    const members = parts.flatMap((part, body) =>
      part.members.map((corners) => corners.map((point) => point + this.starts[body])),
    );
    await writeRows(host, stencils.members, members);
    await writeRows(
      host,
      stencils.rest,
      parts.flatMap(({ rest }) => rest),
    );
    await writeRows(
      host,
      stencils.body,
      parts.flatMap(({ rest }, body) => rest.map(() => body)),
    );
    const touching = range(this.starts.at(-1)!).map((): number[][] => []);
    members.forEach((corners, row) =>
      corners.forEach((point, corner) => touching[point].push([row, corner * this.context.grid.dimensions])),
    );
    const counts = touching.map(({ length }) => length);
    const turns = range(counts.reduce((most, count) => Math.max(most, count), 0));
    const none = [0, 0];
    await writeRows(host, stencils.incident, counts);
    await writeRows(
      host,
      stencils.incidence,
      turns.flatMap((turn) => touching.map((rows) => rows[turn] ?? none)),
    );
  }

  private async writeMaterial(host: Host): Promise<void> {
    const { length } = this.skins;
    const values = (this.written = this.material().slice());
    for (const [index, name] of names.entries())
      (await host.write(this.tables.bodies.material[name]))[0].set(
        values.subarray(index * length, (index + 1) * length),
      );
  }
}
