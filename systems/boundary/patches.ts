import { Described, Face, faceNames, Patches, Region, Wall } from '../../components/index.js';
import type { Patch, Side } from '../../components/index.js';
import { forEachCellNear } from '../../src/plugin/index.js';
import type { Context, Entity, Grid, Point, System } from '../../src/plugin/index.js';

function sideOf(context: Context, entity: Entity): Side | undefined {
  const { world, grid } = context;
  const face = world.get(entity, Face);
  if (!face) return undefined;
  const described = world.get(entity, Described)!;
  const axis = Math.floor(faceNames.indexOf(face) / 2);
  if (axis >= grid.dimensions) context.fail(described, 'a 2D domain has no z faces. Use x-, x+, y- or y+.', Face.name);
  if (grid.periodic[axis])
    context.fail(
      described,
      `${face} is periodic, so it has no boundary. Remove ${face[0]} from domain.periodic, or choose another face.`,
      Face.name,
    );
  return { axis, sign: face[1] === '+' ? 1 : -1 };
}

/** Resolves the scene's boundaries, and refuses those that cannot be. */
export async function findPatches(context: Context): Promise<void> {
  const { world } = context;
  const patches: Patch[] = [{ name: 'walls', label: 1, wall: {} }];
  for (const entity of world.query(Wall)) {
    const [side, description, wall] = [sideOf(context, entity), world.get(entity, Region), world.get(entity, Wall)];
    if (!side && !description) context.fail(wall!, 'it has no place. Give the entity a "face" or a "shape".');
    const across = side && wall?.velocity?.components[side.axis];
    if (across && (across.variesInSpace || across.variesInTime || across.value)) {
      context.fail(across, 'a wall on a face cannot move along its normal. Make this entry 0, or use an inlet.');
    }
    patches.push({
      name: world.nameOf(entity),
      entity,
      label: patches.length + 1,
      side,
      shape: description && (await context.shape(description)),
      wall,
    });
  }
  world.set(world.lattice, Patches, patches);
}

export const patchesOf = ({ world }: Context): readonly Patch[] => world.get(world.lattice, Patches)!;

/** The point of a face that is nearest to a cell's centre. */
export function onFace(grid: Grid, { axis, sign }: Side, coordinates: readonly number[]): Point {
  return coordinates.map((value, each) => (each === axis ? (sign > 0 ? grid.size[axis] : 0) : value + 0.5));
}

/** The patch that has the part of a face beside a cell. Later entities paint over earlier ones. */
export function faceOwner(grid: Grid, patches: readonly Patch[], side: Side, coordinates: readonly number[]): Patch {
  // A shape that ends on the face, or is thinner than a cell, still counts.
  const holds = ({ shape }: Patch): boolean =>
    !shape ||
    shape.distance(onFace(grid, side, coordinates)) < 0 ||
    shape.distance(coordinates.map((value) => value + 0.5)) < 0;
  return (
    patches.findLast((patch) => patch.side?.axis === side.axis && patch.side.sign === side.sign && holds(patch)) ??
    patches[0]
  );
}

/** Visits the open cells along a face. */
export function forEachCellBeside(
  grid: Grid,
  { axis, sign }: Side,
  visit: (index: number, coordinates: readonly number[]) => void,
): void {
  const layer = sign > 0 ? grid.size[axis] - 1 : 0;
  grid.forEachRow((row, coordinates) => {
    if (axis && coordinates[axis] !== layer) return;
    for (let x = axis ? 0 : layer; x < (axis ? grid.size[0] : layer + 1); x++) {
      coordinates[0] = x;
      if (grid.isOpen(row + x)) visit(row + x, coordinates);
    }
  });
}

/** Gives each solid cell and each ghost cell the label of its patch. */
export function labelCells(context: Context): System {
  const { grid } = context;
  const patches = patchesOf(context);
  const ghostLabel = (labels: Uint16Array, coordinates: readonly number[]): number => {
    const wrapped = grid.wrap(coordinates);
    const nearest = wrapped.map((value, axis) => Math.max(0, Math.min(grid.size[axis] - 1, value)));
    const owners = wrapped.flatMap((value, axis) =>
      value === nearest[axis]
        ? []
        : faceOwner(grid, patches, { axis, sign: Math.sign(value - nearest[axis]) }, nearest),
    );
    return labels[grid.index(nearest)] || (owners[0]?.label ?? 0);
  };
  return {
    name: 'label-cells',
    kind: 'host',
    phase: 'layout',
    run() {
      const labels = new Uint16Array(grid.length);
      for (const { side, shape, label } of patches) {
        if (shape && !side)
          forEachCellNear(
            grid,
            shape,
            0,
            (index, center) => void (shape.distance(center) < 0 && (labels[index] = label)),
          );
      }
      grid.forEachGhost((index, coordinates) => (labels[index] = ghostLabel(labels, coordinates)));
      grid.label(labels);
    },
  };
}
