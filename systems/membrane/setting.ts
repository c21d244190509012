import type { Context } from '../../src/plugin/index.js';
import type { Roster } from './roster.js';
import type { Tables } from './tables.js';

export interface Setting {
  readonly context: Context;
  readonly tables: Tables;
  readonly roster: Roster;
  /** Changes whenever the rows do, and before any point has moved by more than `slack`. */
  revision(): number;
}
