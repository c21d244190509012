import type { BodyData, FieldData, Instant } from '../../browser.js';
import type { Description, FieldInfo, Progress } from '../protocol.js';

export type Values = FieldData['values'];

/** A running scene or a recording, at its present instant. */
export interface Source {
  readonly description: Description;
  readonly instant: Instant;
  readonly periodic: readonly boolean[];
  advance(count?: number): Promise<Progress>;
  set?(name: string, value: number): void;
  field(name: string): Promise<Values>;
  bodies(): Promise<readonly BodyData[]>;
}

export const isFraction = ({ name }: FieldInfo): boolean => name.startsWith('fraction.');

/** Moves to the front the field that tells most: a fluid that does not fill the domain, else the velocity. */
export function leadingFirst(fields: readonly FieldInfo[], fluids = fields.filter(isFraction).slice(1)): FieldInfo[] {
  const leading = fluids[0] ?? fields.find(({ name }) => name === 'velocity') ?? fields[0];
  return leading ? [leading, ...fields.filter((field) => field !== leading)] : [];
}
