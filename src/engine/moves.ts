import type { Plan } from './engine.js';
import type { Field } from './field.js';
import type { Sweep } from './fusion.js';
import { sweepsOf } from './schedule.js';
import type { Stage } from './schedule.js';
import { changedBy } from './system.js';

export interface Move {
  /** A field's name, `reductions`, or `scatter indices`. */
  readonly what: string;
  /** A GPU back end, or `host` for the memory that CPU back ends and host systems share. */
  readonly from: string;
  readonly to: string;
  /** The systems that need it. */
  readonly system: string;
}

const host = 'host';

/** What `Residency` will copy in each step, once the run is under way. */
export function movesOf({ schedule, choices }: Plan): Move[] {
  const stages = [...schedule.stages.step, ...schedule.stages.refresh];
  const changing = new Set([
    ...sweepsOf(stages).flatMap(({ stored }) => stored),
    ...stages.flatMap((stage) => (stage.kind === 'host' ? changedBy(stage.system) : [])),
  ]);
  const holders = new Map<Field, string[]>();
  let moves: Move[] = [];

  const use = (system: string, memory: string, used: readonly Field[], written: readonly Field[]): void => {
    for (const field of used) {
      const known = holders.get(field) ?? [host];
      if (!known.includes(memory)) moves.push({ what: field.name, from: known[0], to: memory, system });
      holders.set(field, written.includes(field) ? [memory] : [...known, memory]);
    }
  };
  const launch = ({ backend, systems, lowered, reductions, swapped }: Sweep): void => {
    const { provider, profile } = choices.get(backend)!;
    const [memory, system] = [profile ? provider.name : host, systems.map(({ name }) => name).join(' + ')];
    const fields = lowered.sources as readonly Field[];
    use(
      system,
      memory,
      fields,
      fields.filter((_, binding) => lowered.program.bindings[binding].written),
    );
    for (const field of swapped) {
      const present = holders.get(field)!;
      holders.set(field, holders.get(field.next)!).set(field.next, present);
    }
    if (profile && reductions.length) moves.push({ what: 'reductions', from: memory, to: host, system });
    if (profile?.readsBackAfter?.(lowered.program).some((binding) => changing.has(fields[binding])))
      moves.push({ what: 'scatter indices', from: memory, to: host, system });
  };
  const run = (stage: Stage): void => {
    if (stage.kind === 'sweep') return launch(stage);
    const { system } = stage;
    // Fields that its tasks use are taken to be declared for their sake.
    const sweeps = sweepsOf([stage]);
    const own = (field: Field): boolean => !sweeps.some(({ lowered }) => lowered.sources.includes(field));
    use(system.name, host, [...(system.reads ?? []), ...changedBy(system)].filter(own), changedBy(system));
    sweeps.forEach(launch);
  };

  // Two steps put both of a field's buffers in place.
  for (let step = 0; step < 3; step++) {
    moves = [];
    stages.forEach(run);
  }
  return moves;
}
