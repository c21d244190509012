import type { Field, System, Vector } from '../../src/plugin/index.js';

export function streaming(fields: readonly Field<Vector>[], name = 'streaming'): System {
  return {
    name,
    kind: 'cell',
    phase: 'stream',
    reads: fields,
    writes: fields,
    kernel: (cell) => fields.forEach((field) => cell.stream(field)),
  };
}
