export { dimension } from './dimension.js';
export type { Dimension, Kind } from './dimension.js';
export { Quantity, quantity, vector, VectorQuantity } from './quantity.js';
export { significant } from './significant.js';
export { Units } from './units.js';
