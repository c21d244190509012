import type { Point, Shape } from './shape.js';

/** 1 for each voxel that is inside. x runs fastest, then y, then z. */
export interface Mask {
  readonly size: readonly number[];
  readonly inside: Uint8Array;
}

/** Keeps a centre that lies on the face between two voxels from falling either way by rounding. */
const nudge = 1e-9;

/**
 * A mask with its lowest corner at `origin`. With only two spacings, its one layer runs through the domain's depth.
 * The distance is that to the voxel's own faces, where the voxel beyond is of the other kind.
 */
export function maskShape({ size, inside }: Mask, spacing: Point, origin: Point, domain: readonly number[]): Shape {
  const strides = [1, size[0], size[0] * size[1]];
  const [voxel, offsets] = [new Float64Array(3), new Float64Array(3)];
  const furthest = Math.min(...spacing) / 2;
  const within = (axis: number, coordinate: number): boolean => coordinate >= 0 && coordinate < size[axis];
  return {
    voxels: true,
    bounds: {
      min: domain.map((_, axis) => (axis < spacing.length ? origin[axis] : 0)),
      max: domain.map((side, axis) => (axis < spacing.length ? origin[axis] + size[axis] * spacing[axis] : side)),
    },
    distance(point) {
      let index = 0;
      let beyond = 0;
      for (let axis = 0; axis < spacing.length; axis++) {
        const scaled = (point[axis] - origin[axis]) / spacing[axis] + nudge;
        voxel[axis] = Math.floor(scaled);
        offsets[axis] = scaled - voxel[axis];
        index += voxel[axis] * strides[axis];
        if (!within(axis, voxel[axis])) beyond++;
      }
      const own = beyond ? 0 : inside[index];
      let distance = furthest;
      for (let axis = 0; axis < spacing.length; axis++) {
        const step = offsets[axis] < 0.5 ? -1 : 1;
        const exists = beyond === Number(!within(axis, voxel[axis])) && within(axis, voxel[axis] + step);
        if ((exists ? inside[index + step * strides[axis]] : 0) !== own)
          distance = Math.min(distance, (0.5 - Math.abs(offsets[axis] - 0.5)) * spacing[axis]);
      }
      return own ? -Math.max(distance, nudge) : distance;
    },
  };
}
