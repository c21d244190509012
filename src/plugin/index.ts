// Everything that physics may use, whether it is built in or a user's.
export * as z from 'zod';
export { populationScheme, schemeSchema } from '../analysis/index.js';
export type { PopulationScheme } from '../analysis/index.js';
export * from '../engine/index.js';
export * from '../geometry/index.js';
export * from '../kernel/index.js';
export * from '../units/index.js';
export type * from './context.js';
export * from './definitions.js';
export type * from './run.js';
