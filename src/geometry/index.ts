export { readStl } from './formats/stl.js';
export { NearestPoint } from './mesh/nearest-point.js';
export { warnOfMissedParts } from './missed.js';
export { coverage, forEachCellNear } from './raster.js';
export { redCellSurface } from './red-cell.js';
export { shapeSchema } from './schema.js';
export type { ShapeDescription, ShapeInput } from './schema.js';
export type { Bounds, Point, Shape } from './shape.js';
