import { Fluid } from '../../components/index.js';
import { scalesOf } from '../../systems/flow/scales.js';
import { mass } from '../../systems/probes/totals.js';
import { interrupted } from '../engine/loop.js';
import type { ModelRun } from '../io/comparison-page.js';
import { probeColumns } from '../io/csv.js';
import { outlineOf } from '../io/outline.js';
import { DivergedError } from '../scene/divergence.js';
import { prepare } from '../scene/prepare.js';
import type { Prepared, SimulationOptions } from '../scene/prepare.js';
import { Simulation } from '../scene/simulation.js';
import { SceneError } from '../scene/source.js';
import { watchdogOf } from '../scene/watchdog.js';
import { onAbort } from './abort.js';

type Options = SimulationOptions & { readonly signal?: AbortSignal };

/** The resting drop on which spurious currents are measured: its radius in cells, and its steps. */
const restingDrop = { least: 8, most: 16, steps: 2000 };

async function lend<Result>(
  prepared: Prepared,
  { threads, signal }: Options,
  use: (simulation: Simulation) => Promise<Result>,
): Promise<Result> {
  const simulation = await Simulation.create(prepared, threads);
  return onAbort(
    signal,
    () => simulation.stop(interrupted),
    () => use(simulation),
  ).finally(() => simulation.dispose());
}

async function greatestSpeed(simulation: Simulation): Promise<number> {
  return (await watchdogOf(simulation).measure()).speed * simulation.units.scale('velocity');
}

/** A flow hides spurious currents, so they are measured apart: same fluids, cell and step, but nothing to move them. */
async function spuriousSpeed({ scene, context, platform, timing }: Prepared, options: Options): Promise<number | null> {
  const { grid, units, world } = context;
  const fluids = world.all(Fluid);
  if (fluids.length < 2) return null;
  const { least, most, steps } = restingDrop;
  const radius = Math.round(Math.max(least, Math.min(most, (await scalesOf(context)).length / units.dx)));
  const each = <Value>(value: Value): Value[] => grid.size.map(() => value);
  const si = units.system === 'si';
  const original = scene.source.data as Record<string, unknown>;
  const kept = ['units', 'params', 'plugins', 'precision', 'model', 'fluids', 'interfaces'];
  const shape = { type: 'sphere', center: each(2 * radius * units.dx), radius: radius * units.dx };
  const data = {
    ...Object.fromEntries(kept.map((key) => [key, original[key]])),
    domain: {
      size: each(4 * radius * units.dx),
      periodic: [...'xyz'].slice(0, grid.dimensions),
      ...(si && { cells: each(4 * radius) }),
    },
    entities: { drop: { shape, fill: fluids[1].name } },
    run: { steps: Math.min(steps, timing.lastStep), dt: units.dt },
  };
  try {
    return await lend(await prepare({ ...scene.source, data }, platform, options), options, async (simulation) =>
      (await simulation.run()).stopped === interrupted ? null : greatestSpeed(simulation),
    );
  } catch (error) {
    if (error instanceof SceneError || error instanceof DivergedError) return null;
    throw error;
  }
}

async function picturesOf(simulation: Simulation): Promise<ModelRun['pictures']> {
  const [{ Painter }, { encodePng }] = await Promise.all([import('../io/picture.js'), import('../io/image.js')]);
  const { units, world, prepared } = simulation;
  const { grid } = world;
  const fractions = [...prepared.context.fields.keys()].filter((name) => name.startsWith('fraction.')).slice(1);
  const { fields, bodies, time } = await simulation.frame([
    ...new Set([...fractions, 'velocity', ...prepared.output.fields]),
  ]);
  const outlines = bodies.flatMap((body) => outlineOf(body, grid, units.dx));
  return fields.map((field) => {
    const painter = new Painter(grid.size, (cell) => !grid.isOpen(grid.index(cell)), units.name('time'));
    return { field: field.name, png: encodePng(painter.paint(field, time, outlines)) };
  });
}

/** Runs a scene to its end under one model, and measures what a comparison shows. A run that diverges keeps its curves. */
export async function runModel(prepared: Prepared, options: Options): Promise<ModelRun> {
  const { chosen, context, plan } = prepared;
  const model = chosen.model.name;
  const history: NonNullable<ModelRun['history']>[number][] = [];
  const masses = await mass.create({}, context);
  try {
    const run = await lend(prepared, options, async (simulation): Promise<ModelRun> => {
      simulation.probes$.subscribe(({ time, probes }) =>
        history.push({ time, values: Object.fromEntries(probeColumns(prepared, probes)) }),
      );
      const weigh = async (): Promise<number[]> => Object.values((await masses(simulation.engine.host)) as object);
      const before = await weigh();
      const { stopped, steps, time, dt, mlups, warnings, backend, threads } = await simulation.run();
      const drifts = (await weigh()).flatMap((after, fluid) =>
        before[fluid] ? Math.abs(after / before[fluid] - 1) : [],
      );
      return {
        ...{ model, stopped, steps, time, dt, mlups, backend, threads, history },
        units: context.units.system,
        message: warnings.join('\n') || undefined,
        seconds: simulation.loop.stepping.milliseconds / 1000,
        bytes: plan.bytes,
        massDrift: Math.max(...drifts),
        greatestSpeed: await greatestSpeed(simulation),
        readings: history.at(-1)?.values ?? {},
        pictures: await picturesOf(simulation),
      };
    });
    return { ...run, spuriousSpeed: options.signal?.aborted ? null : await spuriousSpeed(prepared, options) };
  } catch (error) {
    const stopped = error instanceof DivergedError ? 'diverged' : 'failed';
    return { model, stopped, message: (error as Error).message, history };
  }
}
