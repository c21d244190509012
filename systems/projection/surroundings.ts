import type { Patch } from '../../components/index.js';
import {
  add,
  dot,
  equal,
  math,
  multiply,
  not,
  range,
  scale,
  select,
  subtract,
  VelocitySet,
} from '../../src/plugin/index.js';
import type { Component, Context, Field, Offset, Reader, Scalar, System, Vector } from '../../src/plugin/index.js';
import { forEachCrossing } from '../boundary/crossings.js';
import { normalOf, patchesOf } from '../boundary/patches.js';
import { inletProfile } from '../boundary/profile.js';
import { Table } from '../boundary/table.js';
import { outletPressure } from '../flow/background.js';
import { workField } from './level.js';
import { openness, Rim } from './openness.js';

// These models work on links: the steps from a cell to its neighbours. A link of weight w counts 6w times in a
// divergence, and what crosses it is positive outwards.

const axisSets = [2, 3].map((axes) => new VelocitySet(`D${axes}Q${2 * axes + 1}`, axes, [1 - axes / 3, 1 / 6]));

/** The links through a cell's faces, with which lattice stencils are the plain central differences. */
export const faceLinks = ({ grid }: Context): VelocitySet => axisSets[grid.dimensions - 2];

/** The divergence of what crosses each link. Links are numbered like the set's moving directions, from 0. */
export const overLinks = (set: VelocitySet, term: (c: Offset, link: number) => Scalar): Scalar =>
  set.weighPairs(6, ({ c, index, opposite }) => add(term(c, index - 1), term(set.directions[opposite].c, index)));

/** The vector whose part along each link is given, times `factor`. */
export function fromLinks(set: VelocitySet, term: (c: Offset, link: number) => Scalar, factor: Scalar = 1): Scalar[] {
  const odd = set.pairs.map(({ c, index, opposite }) =>
    subtract(term(c, index - 1), term(set.directions[opposite].c, index)),
  );
  return range(set.dimensions).map((axis) =>
    set.weighPairs(multiply(3, factor), ({ c }, pair) => multiply(c[axis], odd[pair])),
  );
}

export const mapLinks = (set: VelocitySet, term: (c: Offset, link: number) => Scalar): Scalar[] =>
  set.directions.slice(1).map(({ c }, link) => term(c, link));

/** Reads as the cell at an offset would. Only its fields are there, not its index or position. */
export const neighborOf = (cell: Reader, c: Offset): Reader =>
  Object.assign(Object.create(cell), { read: (field: Field) => cell.read(field, c) });

const codes = { wall: 0, open: 1, slip: 2, inlet: 3, outlet: 4 };
type Kind = keyof typeof codes;

const kindOf = ({ wall, inlet }: Patch): Kind => (wall ? (wall.slip ? 'slip' : 'wall') : inlet ? 'inlet' : 'outlet');

/** On the lattice's entity, once a model has made them. A scene has one set, as its fields have fixed names. */
export const SceneSurroundings: Component<Surroundings> = { name: 'surroundings' };

/** What lies at the far end of each link. Solid and ghost cells hold their patch's values, in fields that exist only if needed. */
export class Surroundings {
  readonly systems: System[];
  readonly fields: Field[];
  private readonly present: Set<Kind>;
  private readonly kind: Field<Scalar>;
  private readonly rim: Rim;
  private readonly motion?: Field<Vector>;
  /** The pressure of an outlet, and whether the second fluid enters. */
  private readonly opening?: Record<'pressure' | 'second', Field<Scalar>>;

  /** `reach` is how far along the axes its users ask about most cells. */
  constructor(
    private readonly context: Context,
    private readonly set: VelocitySet,
    private readonly secondFluid: string,
    reach = 1,
  ) {
    const { world, grid } = context;
    const patches = patchesOf(context).filter(({ entity }) => entity !== undefined || grid.periodic.includes(false));
    const { open, layout } = openness(context, 'link');
    this.kind = open;
    this.rim = new Rim(context, { open, layout }, reach);
    world.set(world.lattice, SceneSurroundings, this);
    this.present = new Set(patches.map(kindOf));
    if (patches.some(({ wall, inlet }) => inlet ?? wall?.velocity))
      this.motion = workField(world, 'patch velocity', 'vector');
    if (patches.some(({ wall }) => !wall))
      this.opening = {
        pressure: workField(world, 'patch pressure', 'scalar'),
        second: workField(world, 'patch fluid', 'scalar'),
      };
    this.fields = [open, this.rim.field, ...(this.motion ? [this.motion] : []), ...Object.values(this.opening ?? {})];
    const active = patches.filter((patch) => kindOf(patch) !== 'wall' || patch.wall!.velocity);
    this.systems = [
      layout,
      this.rim.layout,
      ...active.flatMap((patch, number) => this.describe(patch, active[number - 1])),
    ];
  }

  has(kind: Kind): boolean {
    return this.present.has(kind);
  }

  is(kind: Exclude<Kind, 'wall'>, cell: Reader, c: Offset): Scalar {
    if (kind === 'open' ? !this.present.size : !this.has(kind)) return Number(kind === 'open');
    const matches = equal(cell.read(this.kind, c), codes[kind]);
    return kind === 'open' ? not(this.rim.confine(cell, c, not(matches))) : this.rim.confine(cell, c, matches);
  }

  /** One value across an open link, and another across a closed one. */
  ifOpen(cell: Reader, c: Offset, open: Scalar, closed: Scalar = 0): Scalar {
    return select(this.is('open', cell, c), open, closed);
  }

  /** The neighbour's value, or the cell's own where there is no neighbour. */
  beside(cell: Reader, field: Field<Scalar>, c: Offset): Scalar {
    return this.ifOpen(cell, c, cell.read(field, c), cell.read(field));
  }

  /** The velocity where a closed link meets its patch. `slips` lets it pass along walls that slip; the link must then lie on an axis. */
  patchVelocity(cell: Reader, velocity: Field<Vector>, c: Offset, slips = false): Scalar[] {
    return cell.read(velocity).map((own, axis) => {
      const free = math`${this.is('outlet', cell, c)} || ${slips && !c[axis] ? this.is('slip', cell, c) : 0}`;
      return select(free, own, this.motion ? cell.read(this.motion, c)[axis] : 0);
    });
  }

  /** The neighbour's velocity, or that which gives a closed link its patch's velocity halfway. */
  velocityBeyond(cell: Reader, velocity: Field<Vector>, c: Offset, slips = false): Scalar[] {
    const [here, there] = [cell.read(velocity), cell.read(velocity, c)];
    return this.patchVelocity(cell, velocity, c, slips).map((onPatch, axis) =>
      this.ifOpen(cell, c, there[axis], math`2 * ${onPatch} - ${here[axis]}`),
    );
  }

  /** The velocity halfway along a link. */
  velocityOn(cell: Reader, velocity: Field<Vector>, c: Offset, slips = false): Scalar[] {
    const [here, there] = [cell.read(velocity), cell.read(velocity, c)];
    return this.patchVelocity(cell, velocity, c, slips).map((onPatch, axis) =>
      this.ifOpen(cell, c, math`0.5 * (${here[axis]} + ${there[axis]})`, onPatch),
    );
  }

  /** The speed at which fluid leaves along a closed link. Nothing crosses a wall, whatever its velocity. */
  patchOutflow(cell: Reader, velocity: Field<Vector>, c: Offset): Scalar {
    const passes = math`${this.is('inlet', cell, c)} || ${this.is('outlet', cell, c)}`;
    return select(passes, dot(c, this.patchVelocity(cell, velocity, c)), 0);
  }

  /** The same along any link. */
  outflow(cell: Reader, velocity: Field<Vector>, c: Offset): Scalar {
    const mean = math`0.5 * (${dot(c, cell.read(velocity))} + ${dot(c, cell.read(velocity, c))})`;
    return this.ifOpen(cell, c, mean, this.patchOutflow(cell, velocity, c));
  }

  outletPressure(cell: Reader, c: Offset): Scalar {
    return this.has('outlet') ? cell.read(this.opening!.pressure, c) : 0;
  }

  /** The second fluid's fraction in what enters along a closed link. */
  entering(cell: Reader, c: Offset): Scalar {
    return this.opening ? cell.read(this.opening.second, c) : 0;
  }

  /** A patch's cells that links lead to, with what its stated velocity or flow rate is multiplied by there. */
  private cellsOf(patch: Patch): { cell: number; point: readonly number[]; factor: number[] }[] {
    const { context, set } = this;
    const { grid } = context;
    const { side, shape, inlet, label } = patch;
    const profile = inlet && side ? inletProfile(context, patch) : undefined;
    const found = new Map<number, ReturnType<Surroundings['cellsOf']>[number]>();
    const inflows: number[] = [];
    forEachCrossing(context, set, patch, ({ coordinates, direction: { c, w } }) => {
      const place = grid.wrap(coordinates.map((value, axis) => value + c[axis]));
      const cell = grid.index(place);
      if (grid.labels![cell] !== label) return;
      const point = place.map((value, axis) => value + 0.5 - (axis === side?.axis ? 0.5 * side.sign : 0));
      const speed = profile?.get(cell - side!.sign * grid.strides[side!.axis]) ?? 1;
      const inward = (): number[] =>
        side ? point.map((_, axis) => (axis === side.axis ? -side.sign : 0)) : normalOf(shape!.distance, point);
      const factor = (inlet?.flowRate ? inward() : point.map(() => 1)).map((part) => speed * part);
      inflows.push(-6 * w * factor.reduce((total, part, axis) => total + part * c[axis], 0));
      found.set(cell, { cell, point, factor });
    });
    if (inlet && !grid.ranks.any(found.size > 0))
      context.fail(inlet, 'solids block the whole inlet. Move them, or the inlet.');
    const total = inlet?.flowRate ? grid.ranks.sum(inflows) : 1;
    return [...found.values()].map((row) => ({ ...row, factor: row.factor.map((part) => part / total) }));
  }

  private describe(patch: Patch, previous?: Patch): System[] {
    const { context, motion, opening } = this;
    const { wall, inlet, outlet } = patch;
    const name = `patch-values.${patch.name}`;
    const vectors = { reals: context.grid.dimensions };
    const table = new Table(context, name, { cell: 'integer', point: vectors, factor: vectors }, (addRow) =>
      this.cellsOf(patch).forEach(addRow),
    );
    const system: System = {
      name,
      kind: 'list',
      phase: 'refresh',
      after: previous && [`patch-values.${previous.name}`],
      over: table.list,
      reads: table.fields,
      writes: this.fields.filter((field) => field !== this.rim.field),
      kernel: (row) => {
        const { cell, point, factor } = table.read(row);
        const velocity = (wall ?? inlet)?.velocity?.at(point);
        row.scatter(this.kind, cell, codes[kindOf(patch)]);
        if (velocity)
          row.scatter(
            motion!,
            cell,
            velocity.map((part, axis) => multiply(part, factor[axis])),
          );
        if (inlet?.flowRate) row.scatter(motion!, cell, scale(inlet.flowRate.lattice, factor));
        if (outlet) row.scatter(opening!.pressure, cell, outletPressure(context, patch));
        if (!wall) row.scatter(opening!.second, cell, Number((inlet ?? outlet)!.fluid === this.secondFluid));
      },
    };
    return [table.layout, system];
  }
}

/** The value on an open link, from upstream, by Koren's (1993) limited third-order rule. */
export function upstream(
  around: Surroundings,
  cell: Reader,
  c: Offset,
  outflow: Scalar,
  at: (offset?: Offset) => Scalar,
): Scalar {
  const [back, far] = [-1, 2].map((steps) => c.map((part) => steps * part + 0));
  const pick = (leaving: Scalar, entering: Scalar): Scalar => math`${outflow} > 0 ? ${leaving} : ${entering}`;
  const from = pick(at(), at(c));
  const ahead = subtract(pick(at(c), at()), from);
  const behind = subtract(
    from,
    pick(around.ifOpen(cell, back, at(back), at()), around.ifOpen(cell, far, at(far), at(c))),
  );
  const change = math`(2 * ${ahead} + ${behind}) * ${1 / 6}`;
  return math`${from} + clamp(${change}, min(0, max(${ahead}, ${behind})), max(0, min(${ahead}, ${behind})))`;
}
