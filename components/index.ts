export * from './fields.js';
export * from './fluid.js';
export * from './patch.js';
export * from './region.js';
