export type { Numbers } from '../backends/arena.js';
export { cellIn, grown, holds, ordinalIn, overlapOf, volumeOf, wholeBox } from './box.js';
export type { Box } from './box.js';
export { Grid, List } from './domain.js';
export type { Domain } from './domain.js';
export { InputError, quote, suggest, SystemError } from './errors.js';
export { defineField, Field } from './field.js';
export type { FieldDefinition, FieldShape } from './field.js';
export type { Ranks } from './ranks.js';
export { haloFiller } from './host-halo.js';
export { regroup } from './regroup.js';
export { defineSystem, phases } from './system.js';
export type {
  Cell,
  CellKernel,
  Host,
  ListKernel,
  Phase,
  Reader,
  Row,
  SimulationEvent,
  System,
  Task,
  View,
} from './system.js';
export { World } from './world.js';
export type { Component, Entity } from './world.js';
