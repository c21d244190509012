import { PointForce, PointPosition, PointVelocity } from '../../components/index.js';
import type { MembranePointsData } from '../../components/index.js';
import type { Field, FieldShape, List, Scalar, Vector, World } from '../../src/plugin/index.js';
import { properties } from './material.js';
import type { Property } from './material.js';
import type { Carrier } from './potential.js';

type Column<Shape> = Field<Shape extends 'scalar' ? Scalar : Vector>;

/** Makes fields on a list that are rebuilt from the scene and the positions. */
export function columnsOn(
  world: World,
  list: List,
): <Shape extends FieldShape>(name: string, shape: Shape, type?: 'integer') => Column<Shape> {
  return (name, shape, type) => world.field({ name, shape, type, lifetime: 'derived' }, list);
}

/** Elements or hinges: a few points each, with a force on each of those corners. */
export interface Stencils extends Carrier {
  readonly list: List;
  readonly members: Field<Vector>;
  /** What it is like at rest. */
  readonly rest: Field<Vector>;
  /** On the points: in how many of these a point is a corner. */
  readonly incident: Field<Scalar>;
  /**
   * A stencil, and the first component of `force` that belongs to the point. All points' first stencils come first, then
   * their second ones, so that neighbouring points read neighbouring rows.
   */
  readonly incidence: Field<Vector>;
}

export interface Bodies extends Carrier {
  readonly list: List;
  /** The serial number and the count of points. It tells whose rows a saved state holds. */
  readonly identity: Field<Vector>;
  /** The first point and the count of points, then the same for elements. */
  readonly rows: Field<Vector>;
  readonly material: Readonly<Record<Property, Field<Scalar>>>;
  /** The mean of its points. */
  readonly center: Field<Vector>;
  readonly volume: Field<Scalar>;
}

/** All membranes share these lists, and with them one set of kernels. */
export interface Tables {
  readonly points: MembranePointsData & Carrier;
  /** `rest` is the area, or in 2D the length, then in 3D the inverse metric: 11, 12, 22. */
  readonly elements: Stencils;
  /** `rest` is the stiffness for each unit of bending modulus, and the tangent of half the angle. */
  readonly hinges?: Stencils;
  readonly bodies: Bodies;
}

export function createTables(world: World, bending: boolean): Tables {
  const axes = world.grid.dimensions;
  const [points, bodies] = ['points', 'bodies'].map((name) => world.createList(`membrane ${name}`));
  const [onPoints, onBodies] = [points, bodies].map((list) => columnsOn(world, list));
  const carrier = (list: List, opener: string): Omit<Carrier, 'force'> & { list: List } => ({
    list,
    opener,
    body: columnsOn(world, list)('body', 'scalar', 'integer'),
    energy: columnsOn(world, list)('energy', 'scalar'),
  });
  const stencils = (name: string, corners: number, restNumbers: number): Stencils => {
    const list = world.createList(`membrane ${name}s`);
    const column = columnsOn(world, list);
    return {
      ...carrier(list, `membrane-${name}s`),
      members: column('members', corners, 'integer'),
      rest: column('rest', restNumbers),
      force: column('force', corners * axes),
      incident: onPoints(`${name}s`, 'scalar', 'integer'),
      incidence: columnsOn(world, world.createList(`membrane ${name} corners`))('corner', 2, 'integer'),
    };
  };
  return {
    points: {
      ...carrier(points, 'membrane-forces'),
      position: world.field(PointPosition, points),
      velocity: world.field(PointVelocity, points),
      force: world.field(PointForce, points),
      share: onPoints('share', 'scalar'),
    },
    elements: stencils('element', axes, axes === 2 ? 1 : 4),
    hinges: bending ? stencils('hinge', axes + 1, 2) : undefined,
    bodies: {
      ...carrier(bodies, 'membrane-totals'),
      identity: world.field({ name: 'identity', shape: 2, type: 'integer' }, bodies),
      rows: onBodies('rows', 4, 'integer'),
      material: Object.fromEntries(
        Object.keys(properties).map((name) => [name, onBodies(name, 'scalar')]),
      ) as Bodies['material'],
      center: onBodies('center', 'vector'),
      volume: onBodies('volume', 'scalar'),
      force: onBodies('force', 'vector'),
    },
  };
}
