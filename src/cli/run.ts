import type { Command } from 'commander';
import { parse } from 'node:path';
import { columnsOf, DivergedError, joinRanks, launchedRanks, reportOf, runScene } from '../node.js';
import type { RunOptions, Simulation, Summary } from '../node.js';
import { inOutputFolder, withFolder } from './folder.js';
import { withScene } from './options.js';
import { describeProfile } from './profile.js';
import { showProgress } from './progress.js';
import { interruptibly } from './signals.js';
import { exitCodes, figure, printResult, say, speaks, table } from './terminal.js';

const mostReadings = 12;

function announce(simulation: Simulation, { resume, mpi }: RunOptions): void {
  const { model, modelReason, cells, precision, passedOver, devices, moves, warnings } = reportOf(simulation.prepared);
  const { name, description, threads } = simulation.engine.backend;
  say(`Model ${model}${modelReason ? ` (${modelReason})` : ''}, ${cells.join(' × ')} cells, ${precision}`);
  for (const reason of passedOver) say(`Back end passed over: ${reason}.`);
  say(`Back end ${name} (${description}), ${threads} thread${threads > 1 ? 's' : ''}`);
  if (mpi) {
    const { count, library } = joinRanks();
    const { size } = simulation.world.grid.block;
    say(`${count} rank${count > 1 ? 's' : ''} of ${library}; the first has ${size.join(' × ')} cells`);
  }
  if (!mpi && launchedRanks() > 1) say('Warning: without --mpi, each of the launched processes runs the whole scene.');
  for (const [other, device] of Object.entries(devices))
    if (other !== name) say(`Some systems run on ${other} (${device})`);
  const moved = [...new Set(moves.map(({ what }) => what))];
  if (moved.length) say(`Moved between devices in each step: ${moved.join(', ')}`);
  for (const warning of warnings) say(`Warning: ${warning}`);
  const { step } = simulation.instant;
  if (resume)
    say(
      step
        ? `Resuming from step ${step}.`
        : 'There is no later checkpoint to resume from, so the run starts at step 0.',
    );
}

function describe(summary: Summary, simulation: Simulation, out: string): string {
  const readings = [...simulation.prepared.probes].flatMap(([name, { probe }]) => {
    const columns = columnsOf(name, summary.probes[name], summary.cells.length, probe.lists);
    return columns.length > mostReadings
      ? [[name, `${columns.length} values, in summary.json`]]
      : columns.map(([label, value]) => [label, figure(value)]);
  });
  const time = summary.units === 'si' ? ` (${figure(summary.time)} s)` : '';
  const ending = `Stopped (${summary.stopped}) after ${summary.steps} steps${time}, at ${summary.mlups.toFixed(1)} million cell updates a second.`;
  return [ending, table(readings, '  '), `Output is in ${out}`].filter(Boolean).join('\n');
}

async function run(
  scene: string,
  out: string,
  options: RunOptions & { profile?: boolean },
  command: Command,
): Promise<void> {
  let running: { simulation: Simulation; hideProgress(): void } | undefined;
  const onStart = (simulation: Simulation): void => {
    if (!speaks()) return;
    announce(simulation, options);
    if (options.profile) simulation.engine.startProfile();
    running = { simulation, hideProgress: showProgress(simulation) };
    simulation.events$.subscribe(({ type, message, step }) => {
      if (type === 'warning') say(`Warning: ${message}`);
      if (type !== 'diverged') return;
      running!.hideProgress();
      say(`Something went wrong by step ${step}. Going back to the last checkpoint, to find where it began.`);
    });
  };
  try {
    const summary = await runScene(scene, { ...options, out, onStart }).finally(() => running?.hideProgress());
    if (running) {
      const { simulation } = running;
      const profile = options.profile ? simulation.engine.profile : undefined;
      const lines = profile ? [describeProfile(profile, simulation.loop.stepping.steps), ''] : [];
      printResult(command, { ...summary, profile }, () => [...lines, describe(summary, simulation, out)].join('\n'));
    }
    if (summary.stopped !== 'interrupted') return;
    say(`Interrupted at step ${summary.steps}, with a checkpoint. Add --resume to the same command to go on.`);
    process.exitCode = exitCodes.interrupted;
  } catch (error) {
    if (error instanceof DivergedError && error.summary && speaks())
      printResult(command, { ...error.summary, divergence: error.divergence }, () => `Output is in ${out}`);
    throw error;
  }
}

/** All ranks write to the folder that the first chooses. */
async function runOnRanks(scene: string, options: RunOptions, command: Command): Promise<void> {
  const ranks = joinRanks();
  let chosen = '';
  if (ranks.leads) await inOutputFolder(parse(scene).name, options, async (out) => void (chosen = out));
  return run(scene, ranks.gather(chosen)[0], options, command);
}

export function addRun(program: Command): void {
  withFolder(withScene(program.command('run').description('run a scene')), 'out/<scene>')
    .option('--profile', 'time each sweep and host system')
    .option('--mpi', 'share the grid among the ranks that mpirun or srun started')
    .action((scene: string, options: RunOptions, command: Command) =>
      interruptibly((signal) =>
        options.mpi
          ? runOnRanks(scene, { ...options, signal }, command)
          : inOutputFolder(parse(scene).name, options, (out) => run(scene, out, { ...options, signal }, command)),
      ),
    );
}
