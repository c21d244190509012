import { LatticeFlow } from '../../components/index.js';
import { cellIn, List, ordinalIn, quote, wholeBox } from '../engine/index.js';
import type { Field, Task, World } from '../engine/index.js';
import type { Observation } from '../engine/loop.js';
import { abs, dot, Reduction, sum } from '../kernel/index.js';
import type { Vector } from '../kernel/index.js';
import { significant } from '../units/index.js';
import { requireAgreement } from './agreement.js';
import { adviceFor, DivergedError } from './divergence.js';
import type { Fault } from './divergence.js';
import type { Frame, Simulation } from './simulation.js';

/** What one pass over the state finds, in lattice units. */
export interface Vitals {
  readonly step: number;
  /** Of the size of every number in the state. It is finite only if they all are, and tells two states apart. */
  readonly total: number;
  readonly speed: number;
}

interface Gauge {
  readonly task: Task;
  readonly total: Reduction;
  readonly squaredSpeed: Reduction;
}

const watchedFields = (world: World): Field[] =>
  world.fields.filter(({ lifetime, type }) => lifetime === 'state' && type === 'real');

/** In cells a step. Nothing on a lattice outruns its links; other methods may, but not by this much. */
const speedLimit = (world: World): number => (world.get(world.lattice, LatticeFlow) ? 1 : 100);

function gaugeOf({ world, prepared }: Simulation): Gauge {
  const [total, squaredSpeed] = [new Reduction(), new Reduction('maximum')];
  const velocity = prepared.context.fields.get('velocity');
  const task: Task = [
    {
      name: 'watchdog',
      kind: 'cell',
      reads: world.fields,
      kernel(cell) {
        const u = (velocity?.value(cell) ?? [0]) as Vector;
        const state = watchedFields(world).flatMap((field) => (field.domain === world.grid ? cell.read(field) : []));
        cell.reduce(total, sum([...state, ...u].map(abs)));
        cell.reduce(squaredSpeed, dot(u, u));
      },
    },
  ];
  return { task, total, squaredSpeed };
}

const firstNotFinite = (values: Readonly<Float32Array | Float64Array>): number => {
  for (let index = 0; index < values.length; index++) if (!Number.isFinite(values[index])) return index;
  return -1;
};

const symptomOf = (value: number): string => (Number.isNaN(value) ? 'is NaN' : 'is infinite');

/** Fails the run when its state is not finite, or its flow has run away. A look costs less than a step. */
export class Watchdog implements Observation {
  readonly interval = 100;
  /** From the last look that found nothing wrong. */
  lastGood?: Vitals;
  private gauge?: Gauge;

  constructor(private readonly simulation: Simulation) {}

  async observe(last: boolean): Promise<void> {
    if (last || this.simulation.instant.step) await this.check();
  }

  /** Systems and probes fail in their own ways on a state that has blown up. */
  async explain(error: unknown): Promise<DivergedError | undefined> {
    return error instanceof DivergedError ? undefined : this.diagnose().catch(() => undefined);
  }

  async check(): Promise<void> {
    if (this.lastGood?.step === this.simulation.instant.step) return;
    const vitals = await this.measure();
    const fault = await this.findFault(vitals);
    if (fault) throw this.errorFor(fault);
    this.lastGood = vitals;
  }

  /** An output field can be at fault where the state is not. The frame is one of this rank's block. */
  async checkFrame({ fields, bodies }: Frame): Promise<void> {
    await this.check();
    for (const { name, values, components } of fields) {
      const fault = this.firstInGrid(name, values, components);
      if (fault) throw this.errorFor(fault);
    }
    for (const { name, points } of bodies) {
      const index = firstNotFinite(points);
      const place = `point ${Math.floor(index / this.simulation.units.axes)}`;
      if (index >= 0) throw this.errorFor({ field: `points.${name}`, symptom: symptomOf(points[index]), place });
    }
  }

  async measure(): Promise<Vitals> {
    const { world, engine, instant, prepared } = this.simulation;
    const gauge = (this.gauge ??= gaugeOf(this.simulation));
    await engine.host.run(gauge.task);
    let own = 0;
    const alike: [string, number][] = [];
    for (const field of watchedFields(world).filter(({ domain }) => domain !== world.grid)) {
      let total = 0;
      for (const values of await engine.host.read(field))
        for (let row = 0; row < values.length; row++) total += Math.abs(values[row]);
      if (field.domain instanceof List ? field.domain.divided : field.domain.split) own += total;
      else alike.push([`The field ${quote(field.name)} on ${quote(field.domain.name)}`, total]);
    }
    const total = alike.reduce((all, [, part]) => all + part, gauge.total.value + world.grid.ranks.total([own])[0]);
    requireAgreement(world.grid.ranks, () => [
      ...alike,
      ...[...world.variables].map(([name, { value }]) => [`The variable ${quote(name)}`, value] as const),
      ...prepared.scene.parameters.list().map(({ name, value }) => [`The param ${quote(name)}`, value] as const),
    ]);
    return { step: instant.step, total, speed: Math.sqrt(Math.max(0, gauge.squaredSpeed.value)) };
  }

  /** The error for the present state, if it is bad. */
  async diagnose(): Promise<DivergedError | undefined> {
    const fault = await this.findFault(await this.measure());
    return fault && this.errorFor(fault);
  }

  private async findFault({ total, speed }: Vitals): Promise<Fault | undefined> {
    const { world } = this.simulation;
    if (Number.isFinite(total) && speed <= speedLimit(world)) return undefined;
    let fault = await this.faultInVelocity();
    for (const field of watchedFields(world)) fault ??= await this.faultIn(field);
    return fault;
  }

  private async faultInVelocity(): Promise<Fault | undefined> {
    const { world, engine, prepared } = this.simulation;
    const view = prepared.context.fields.get('velocity');
    if (!view) return undefined;
    const [values, axes] = [await engine.host.sampleBlock(view), world.grid.dimensions];
    const fault = this.firstInGrid('velocity', values, axes);
    if (fault) return fault;
    let [fastest, most] = [0, 0];
    for (let cell = 0; cell < values.length / axes; cell++) {
      const speed = Math.hypot(values[cell * axes], values[cell * axes + 1], axes > 2 ? values[cell * axes + 2] : 0);
      if (speed > most) [fastest, most] = [cell, speed];
    }
    const [worst] = world.grid.ranks
      .gather({ most, cell: cellIn(world.grid.block, fastest) })
      .sort((a, b) => b.most - a.most);
    if (worst.most <= speedLimit(world)) return undefined;
    return this.inCell('velocity', `has run away to ${significant(worst.most, 3)} cells a step`, worst.cell);
  }

  private async faultIn(field: Field): Promise<Fault | undefined> {
    const { world, engine } = this.simulation;
    const { domain, name } = field;
    const { grid } = world;
    for (const values of await engine.host.read(field)) {
      let fault: Fault | undefined;
      if (domain === grid) {
        grid.forEachCell((index, cell) => {
          if (grid.isOpen(index) && !Number.isFinite(values[index]))
            fault ??= this.inCell(name, symptomOf(values[index]), cell);
        });
      } else {
        const row = firstNotFinite(values as Float64Array);
        if (row >= 0)
          fault = { field: name, symptom: symptomOf(values[row]), place: `row ${row} of ${quote(domain.name)}` };
      }
      fault = grid.ranks.gather(fault).find(Boolean);
      if (fault) return fault;
    }
    return undefined;
  }

  /** The first cell of the whole grid that is not finite, from each rank's block of values. */
  private firstInGrid(name: string, values: Float32Array | Float64Array, components: number): Fault | undefined {
    const { block, ranks, size } = this.simulation.world.grid;
    const index = firstNotFinite(values);
    const [first] = ranks
      .gather(index < 0 ? [] : [{ value: values[index], cell: cellIn(block, Math.floor(index / components)) }])
      .flat()
      .sort((a, b) => ordinalIn(wholeBox(size), a.cell) - ordinalIn(wholeBox(size), b.cell));
    return first && this.inCell(name, symptomOf(first.value), first.cell);
  }

  private inCell(field: string, symptom: string, coordinates: readonly number[]): Fault {
    const position = coordinates.map((value) => (value + 0.5) * this.simulation.units.dx);
    return { field, symptom, position, place: `cell (${coordinates.join(', ')})` };
  }

  private errorFor(fault: Fault): DivergedError {
    const { simulation } = this;
    const advice = adviceFor(simulation, fault, this.lastGood?.speed ?? 0);
    return new DivergedError({ ...fault, ...simulation.instant, advice }, simulation.units.system === 'si');
  }
}

const watchdogs = new WeakMap<Simulation, Watchdog>();

export function watch(simulation: Simulation): void {
  watchdogs.set(simulation, new Watchdog(simulation));
  simulation.loop.add(watchdogOf(simulation));
}

export const watchdogOf = (simulation: Simulation): Watchdog => watchdogs.get(simulation)!;
