export * from './fields.js';
export * from './fluid.js';
export * from './front.js';
export * from './law.js';
export * from './membrane.js';
export * from './patch.js';
export * from './region.js';
