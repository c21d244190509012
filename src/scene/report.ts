import type { Sweep } from '../engine/fusion.js';
import { movesOf } from '../engine/moves.js';
import type { Move } from '../engine/moves.js';
import { defaultBackend, parts, sweepsOf } from '../engine/schedule.js';
import type { Stage } from '../engine/schedule.js';
import type { Prepared } from './prepare.js';

export interface StageReport {
  readonly part: string;
  /** More than one when they are fused. */
  readonly systems: readonly string[];
  readonly over: string;
  readonly backend: string;
  /** For a host system that skips steps: the steps from one run to the next. */
  readonly every?: number;
  /** The fields that it loads from memory, and stores there. */
  readonly loads: readonly string[];
  readonly stores: readonly string[];
}

/** What would run. */
export interface Report {
  readonly scene: string;
  readonly model: string;
  readonly modelReason?: string;
  readonly units: string;
  readonly precision: string;
  readonly cells: readonly number[];
  readonly dx: number;
  readonly dt: number;
  /** `null` when only a steady state ends the run. */
  readonly steps: number | null;
  readonly backend: string;
  readonly passedOver: readonly string[];
  /** What really runs each GPU back end that is in use, by its name. */
  readonly devices: Readonly<Record<string, string>>;
  /** What crosses between memories in each step. For host systems it is judged from what they declare. */
  readonly moves: readonly Move[];
  /** Bytes in fields on grids. */
  readonly memory: number;
  readonly lattice: Readonly<Record<string, number | string>>;
  readonly dimensionless: Readonly<Record<string, number | string>>;
  readonly schedule: readonly StageReport[];
  readonly fields: readonly string[];
  readonly warnings: readonly string[];
}

const namesOf = (items: readonly { name: string }[] = []): string[] => items.map(({ name }) => name);

export function reportOf({ scene, chosen, context, timing, plan }: Prepared): Report {
  const { provider, passedOver } = plan.choices.get(defaultBackend)!;
  const describe = (stage: Stage): Omit<StageReport, 'part'> => {
    if (stage.kind === 'host') {
      const { name, reads, writes, every } = stage.system;
      return { systems: [name], over: 'world', backend: 'host', every, loads: namesOf(reads), stores: namesOf(writes) };
    }
    const backend = plan.choices.get(stage.backend)!.provider.name;
    return {
      systems: namesOf(stage.systems),
      over: stage.domain.name,
      backend,
      loads: namesOf(stage.loaded),
      stores: namesOf(stage.stored),
    };
  };
  return {
    scene: scene.source.name,
    model: chosen.model.name,
    modelReason: chosen.reason,
    units: scene.units.system,
    precision: plan.world.precision,
    cells: context.grid.size,
    dx: scene.units.dx,
    dt: scene.units.dt,
    steps: Number.isFinite(timing.lastStep) ? timing.lastStep : null,
    backend: provider.name,
    passedOver,
    devices: Object.fromEntries(
      [...plan.choices.values()].flatMap((choice) =>
        choice.profile ? [[choice.provider.name, choice.profile.description]] : [],
      ),
    ),
    moves: movesOf(plan),
    memory: plan.bytes,
    lattice: Object.fromEntries(context.figures.lattice),
    dimensionless: Object.fromEntries(context.figures.dimensionless),
    schedule: parts.flatMap((part) => plan.schedule.stages[part].map((stage) => ({ part, ...describe(stage) }))),
    fields: [...context.fields.keys()],
    warnings: [...context.warnings],
  };
}

/** The code generated for the sweeps in which a system runs. */
export function generatedSource({ plan }: Prepared, system: string): string[] {
  const holds = (stage: Stage): boolean =>
    namesOf(stage.kind === 'host' ? [stage.system] : stage.systems).includes(system);
  const print = ({ backend, lowered }: Sweep): string => plan.choices.get(backend)!.provider.source(lowered.program);
  return sweepsOf(Object.values(plan.schedule.stages).flat().filter(holds)).map(print);
}
