export { analyzeScheme } from './analyze.js';
export type {
  AnalysisOptions,
  FiniteDifferenceScheme,
  ModifiedEquation,
  ScalingAnalysis,
  SchemeAnalysis,
} from './analyze.js';
export { populationScheme } from './populations.js';
export type { PopulationScheme } from './populations.js';
export { schemeSchema } from './schema.js';
export type { SchemeDescription } from './schema.js';
export type { Stability } from './stability.js';
