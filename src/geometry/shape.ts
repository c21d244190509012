export type Point = readonly number[];

export interface Bounds {
  readonly min: Point;
  readonly max: Point;
}

/** A region of space, measured in cells. */
export interface Shape {
  /** Negative inside. Within a few cells of the surface it is the distance to it; further off it may be less. */
  distance(point: Point): number;
  /** A box that holds it. A shape without one is not repeated across periodic faces. */
  readonly bounds?: Bounds;
  /** True when only whole cells are known to be inside, not where the surface lies. */
  readonly voxels?: boolean;
  /** The surface, if a file gave it: triangles, or segments in 2D. `closed` is false if the file had holes. */
  readonly mesh?: { readonly points: Float64Array; readonly elements: Int32Array; readonly closed: boolean };
}

/** What building a shape needs from the scene. */
export interface ShapeContext {
  /** Cells along each axis. */
  readonly size: readonly number[];
  /** The cell size, in the scene's units. */
  readonly dx: number;
  readFile(path: string, subject: object): Promise<Uint8Array>;
  fail(subject: object, message: string, key?: string): never;
  warn(subject: object, message: string): void;
}
