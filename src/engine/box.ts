/** The cells from `first` on, `size` along each axis. */
export interface Box {
  readonly first: readonly number[];
  readonly size: readonly number[];
}

export const wholeBox = (size: readonly number[]): Box => ({ first: size.map(() => 0), size });

export const volumeOf = ({ size }: Box): number => size.reduce((product, side) => product * side, 1);

export function holds({ first, size }: Box, coordinates: readonly number[]): boolean {
  for (let axis = 0; axis < first.length; axis++)
    if (!(coordinates[axis] >= first[axis] && coordinates[axis] < first[axis] + size[axis])) return false;
  return true;
}

/** The box with more layers on each side, or fewer. `sign` is −1 for the lower side and 1 for the upper. */
export function grown({ first, size }: Box, layers: (axis: number, sign: number) => number): Box {
  return {
    first: first.map((value, axis) => value - layers(axis, -1)),
    size: size.map((side, axis) => Math.max(0, side + layers(axis, -1) + layers(axis, 1))),
  };
}

export function overlapOf(a: Box, b: Box): Box {
  const first = a.first.map((value, axis) => Math.max(value, b.first[axis]));
  const end = a.first.map((value, axis) => Math.min(value + a.size[axis], b.first[axis] + b.size[axis]));
  return { first, size: first.map((value, axis) => Math.max(0, end[axis] - value)) };
}

/** A cell's place among those of a box, x fastest. */
export function ordinalIn({ first, size }: Box, coordinates: readonly number[]): number {
  let ordinal = 0;
  for (let axis = first.length - 1; axis >= 0; axis--) ordinal = ordinal * size[axis] + coordinates[axis] - first[axis];
  return ordinal;
}

export function cellIn({ first, size }: Box, ordinal: number): number[] {
  return size.map((side, axis) => {
    const coordinate = first[axis] + (ordinal % side);
    ordinal = Math.floor(ordinal / side);
    return coordinate;
  });
}

/** Visits the first cell of each row along x. The coordinates are reused, and the visitor may change their x. */
export function forEachRowOf({ first, size }: Box, visit: (coordinates: number[]) => void): void {
  const coordinates = [...first];
  const descend = (axis: number): void => {
    if (!axis) {
      coordinates[0] = first[0];
      return visit(coordinates);
    }
    for (coordinates[axis] = first[axis]; coordinates[axis] < first[axis] + size[axis]; coordinates[axis]++)
      descend(axis - 1);
  };
  if (size[0]) descend(first.length - 1);
}
