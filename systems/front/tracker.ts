import { Tracked } from '../../components/index.js';
import type { FrontData, FrontSettings } from '../../components/index.js';
import { dot, minus, Reduction } from '../../src/plugin/index.js';
import type { Context, Entity, Host, Parameter, Point, Shape, System } from '../../src/plugin/index.js';
import { ImmersedBoundary, isSealed, nearestImage } from '../ibm/index.js';
import { advection } from './advection.js';
import { spaceAround } from './compact-space.js';
import { DistanceFunction } from './distance.js';
import type { Carrier } from './motion.js';
import { outline } from './outline.js';
import { reconstruct } from './reconstruction.js';
import { ghostLayers, Space } from './space.js';
import { createFront, meshOf, readSurface, writeSurface } from './storage.js';
import type { Surface } from './surface.js';

/** An entity's shape, painted onto the inside of a front or cut out of it. */
export interface Layer {
  readonly entity: Entity;
  readonly shape: Shape;
  readonly inside: boolean;
}

/** Across fewer cells, an element could not tell the short way round from the long. */
export const leastPeriod = 4;

/** In steps: as a rule, and while two parts of a front are about to touch. */
const [usualInterval, contactInterval] = [25, 4];

/** Shapes grow by this much, so that one which ends on a face, or on another shape, leaves no film there. */
const overlap = 1e-7;

export const reconstructionCount = ({ world }: Context, { name }: FrontData): Parameter =>
  world.variable(`${name} reconstructions`);

/** One front: its elements, and the systems that make, move and rebuild them. */
export class Tracker {
  readonly front: FrontData;
  readonly boundary: ImmersedBoundary;
  /** Positive while two parts of the front lie within about a cell of each other. */
  readonly contact = new Reduction('maximum');
  private readonly subdivisions: number;
  /** 1 if the whole domain is inside once no element is left. */
  private readonly filled: Parameter;
  private scratch?: DistanceFunction;

  /** An `active` front acts on the flow, so its elements must stay regular, and must merge where they meet. */
  constructor(
    private readonly context: Context,
    name: string,
    private readonly layers: readonly Layer[],
    readonly settings: FrontSettings,
    private readonly active: boolean,
  ) {
    const { world, grid } = context;
    grid.requireHalo(ghostLayers);
    const front = (this.front = createFront(context, name));
    this.boundary = new ImmersedBoundary(context, name, front.position, 'four-point');
    this.subdivisions = settings.subdivisions ?? (active ? 1 : 2);
    this.filled = world.variable(`${name} fills the domain`);
    layers.forEach(({ entity }, owner) => {
      world.set(entity, Tracked, front);
      context.addBody({ name: world.nameOf(entity), mesh: (host) => meshOf(context, host, front, owner) });
    });
  }

  systems(carrier: Carrier): System[] {
    return [this.start(), ...advection(this.context, this.front, this.boundary, carrier), ...this.reconstruction()];
  }

  /** For a measurement in every step. Its arrays are kept, so the result holds only until the next call. */
  measure(surface: Surface): DistanceFunction {
    return (this.scratch = this.distanceFor(surface)).measure(surface, Boolean(this.filled.value));
  }

  private distanceFor(surface: Surface): DistanceFunction {
    const space = spaceAround(this.context.grid, surface, this.scratch?.space);
    return space === this.scratch?.space ? this.scratch : new DistanceFunction(space);
  }

  private start(): System {
    const { context, front, layers } = this;
    const { grid } = context;
    const distance = (point: Point): number =>
      layers.reduce((below, { shape, inside }) => {
        const own = shape.distance(point) - overlap;
        return inside ? Math.min(below, own) : Math.max(below, -own);
      }, Infinity);
    return {
      name: `${front.name}-outline`,
      kind: 'host',
      phase: 'initialize',
      writes: [front.position, front.corners, front.owner],
      run: async (host) => {
        const space = new Space(grid);
        const surface = outline(space, distance, this.subdivisions);
        this.filled.value = Number(distance(grid.size.map(() => 0.5)) < 0);
        if (layers.length && !surface.elements.length && !this.filled.value)
          context.warn(
            undefined,
            'no surface of its shapes crosses the grid, so a front is empty. Check positions and units.',
          );
        await writeSurface(host, front, space, surface, (center) => {
          const point = [...center.subarray(0, grid.dimensions)];
          const gaps = layers.map(({ shape }) => Math.abs(shape.distance(point)));
          return gaps.lastIndexOf(Math.min(...gaps));
        });
      },
    };
  }

  private reconstruction(): System[] {
    const { context, front, boundary } = this;
    const { world, grid } = context;
    const { name, position, corners, owner } = front;
    const longest = new Reduction('maximum');
    // About twice the longest edge that a reconstruction makes.
    const limit = Math.min(
      (grid.dimensions - 0.5) / this.subdivisions,
      ...grid.size.map((side, axis) => (grid.periodic[axis] ? 0.45 * side : Infinity)),
    );
    const interval = this.settings.reconstructEvery?.number ?? (this.active ? usualInterval : Infinity);
    const passed = (step: number): number => Math.floor(step / interval + 1e-9);
    const count = reconstructionCount(context, front);
    return [
      {
        name: `${name}-stretch`,
        kind: 'list',
        phase: 'advect',
        over: front.elements,
        reads: [position, corners],
        kernel(row) {
          const places = row.read(corners).map((corner) => row.gather(position, corner));
          places.forEach((place, corner) => {
            const edge = nearestImage(grid, minus(place, places.at(corner - 1)!));
            row.reduce(longest, dot(edge, edge));
          });
        },
      },
      {
        name: `${name}-reconstruction`,
        kind: 'host',
        phase: 'project',
        reads: [position, corners, owner],
        writes: [position, corners, owner, boundary.remainder],
        run: (host) => {
          const step = world.time.value + 1;
          const touching = this.active && this.contact.value > 0 && step % contactInterval === 0;
          const due = passed(step) > passed(step - 1) || longest.value > limit ** 2 || touching;
          // The elements of a run that has blown up are left for the watchdog to find.
          if (!due || !front.elements.count || !Number.isFinite(longest.value)) return;
          count.value++;
          return this.rebuild(host);
        },
      },
    ];
  }

  private async rebuild(host: Host): Promise<void> {
    const { front } = this;
    const old = await readSurface(host, front);
    const owners = (await host.read(front.owner))[0].slice();
    const distance = this.distanceFor(old).measure(old, Boolean(this.filled.value));
    const { space } = distance;
    if (this.active) distance.mirrorFilms(old, (axis, sign) => isSealed(this.context, axis, sign));
    const surface = reconstruct(space, old, distance, { subdivisions: this.subdivisions, merging: this.active });
    if (!surface.elements.length) {
      let votes = 0;
      space.forEachCell((cell, _, cells) => (votes += cells * Math.sign(distance.values[cell])));
      this.filled.value = Number(votes < 0);
    }
    await writeSurface(host, front, space, surface, (center) => owners[distance.nearest[space.cellAt(center)]] ?? 0);
    for (const values of await host.write(this.boundary.remainder)) values.fill(0);
  }
}
