import type { Plan } from './engine.js';
import type { Field } from './field.js';
import { nameOf } from './fusion.js';
import type { Sweep } from './fusion.js';
import { sweepsOf } from './schedule.js';
import type { Stage } from './schedule.js';
import { changedBy } from './system.js';
import { routeReductions } from './totals.js';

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
  const deviceOf = ({ backend }: Sweep): string | undefined => {
    const { provider, profile } = choices.get(backend)!;
    return profile && provider.name;
  };
  const routes = [schedule.stages.step, schedule.stages.refresh].flatMap((part) => routeReductions(part, deviceOf));
  /** The devices of the sweeps whose reductions the host has not fetched. */
  const unseen = new Map<Sweep, string>();
  const holders = new Map<Field, string[]>();
  let moves: Move[] = [];

  const use = (system: string, memory: string, used: readonly Field[], written: readonly Field[]): void => {
    for (const field of used) {
      const known = holders.get(field) ?? [host];
      if (!known.includes(memory)) moves.push({ what: field.name, from: known[0], to: memory, system });
      holders.set(field, written.includes(field) ? [memory] : [...known, memory]);
    }
  };
  const launch = (sweep: Sweep, inTask: boolean): void => {
    const { backend, lowered, reductions, swapped } = sweep;
    const { profile } = choices.get(backend)!;
    const [memory, system] = [deviceOf(sweep) ?? host, nameOf(sweep)];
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
    if (profile && reductions.length) {
      if (inTask) moves.push({ what: 'reductions', from: memory, to: host, system });
      else unseen.set(sweep, memory);
    }
    if (profile?.readsBackAfter?.(lowered.program).some((binding) => changing.has(fields[binding])))
      moves.push({ what: 'scatter indices', from: memory, to: host, system });
  };
  const run = (stage: Stage, order: number): void => {
    if (stage.kind === 'host' && stage.system.every) return;
    if (routes[order].waits) {
      for (const from of unseen.values())
        moves.push({
          what: 'reductions',
          from,
          to: host,
          system: stage.kind === 'host' ? stage.system.name : nameOf(stage),
        });
      unseen.clear();
    }
    if (stage.kind === 'sweep') return launch(stage, false);
    const { system } = stage;
    // Fields that its tasks use are taken to be declared for their sake.
    const sweeps = sweepsOf([stage]);
    const own = (field: Field): boolean => !sweeps.some(({ lowered }) => lowered.sources.includes(field));
    use(system.name, host, [...(system.reads ?? []), ...changedBy(system)].filter(own), changedBy(system));
    for (const sweep of sweeps) launch(sweep, true);
  };

  // Two steps put both of a field's buffers in place.
  for (let step = 0; step < 3; step++) {
    moves = [];
    stages.forEach(run);
  }
  return moves;
}
