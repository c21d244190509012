// The part of the library that needs nothing from Node.
export * from '../components/index.js';
export { Mixture, mixViscosity } from '../systems/flow/mixture.js';
export * from './analysis/index.js';
export { DeviceError } from './backends/backend.js';
export type { StageProfile } from './engine/profile.js';
export { columnsOf, probeColumns } from './io/csv.js';
export * from './plugin/index.js';
export type { Platform } from './scene/platform.js';
export type { Prepared, SimulationOptions } from './scene/prepare.js';
export { generatedSource, reportOf } from './scene/report.js';
export type { Report, StageReport } from './scene/report.js';
export { Simulation } from './scene/simulation.js';
export type { BodyData, FieldData, Frame, Instant, Sample, Summary } from './scene/simulation.js';
export { SceneError } from './scene/source.js';
export type { Problem } from './scene/source.js';
export { defineScene } from './scene/types.js';
export type { Scene } from './scene/types.js';
export { sceneJsonSchema } from './scene/json-schema.js';
