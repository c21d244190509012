export { coverage, forEachCellNear } from './raster.js';
export { shapeSchema } from './schema.js';
export type { ShapeDescription, ShapeInput } from './schema.js';
export type { Bounds, Point, Shape } from './shape.js';
