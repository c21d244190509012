import type { Shape } from '../shape.js';
import type { Triangles } from './topology.js';
import { TriangleTree } from './tree.js';
import type { Crossing } from './crossing.js';

/** Distances are exact up to this many cells. Stopping there keeps the search short. */
const reach = 4;

/**
 * The signed distance to a closed mesh. If its triangles agree on which side is out, bodies that overlap are joined;
 * otherwise each crossing of the surface leads in or out.
 */
export function enclosedBy(mesh: Triangles, oriented: boolean): Shape['distance'] {
  const tree = new TriangleTree(mesh);
  // Cells are visited in rows, which share their crossings.
  let row = { y: NaN, z: NaN, crossings: [] as Crossing[] };
  return (point) => {
    const z = point.length > 2 ? point[2] : 0;
    if (point[1] !== row.y || z !== row.z) row = { y: point[1], z, crossings: tree.crossings(point[1], z) };
    let winding = 0;
    for (const { x, facing } of row.crossings) if (x > point[0]) winding += facing;
    const distance = tree.distance(point[0], point[1], z, reach);
    return (oriented ? winding : winding % 2) ? -distance : distance;
  };
}

/** The signed distance to a skin of this thickness, centred on the mesh. */
export function skinOn(mesh: Triangles, thickness: number): Shape['distance'] {
  const tree = new TriangleTree(mesh);
  return (point) => tree.distance(point[0], point[1], point[2] ?? 0, reach + thickness / 2) - thickness / 2;
}
