import type { Command } from 'commander';
import { join, parse } from 'node:path';
import { columnsOf, reportOf, runScene } from '../node.js';
import type { RunOptions, Simulation, Summary } from '../node.js';
import { withScene } from './options.js';
import { showProgress } from './progress.js';
import { figure, printResult, say, table } from './terminal.js';

const mostReadings = 12;

function announce(simulation: Simulation): void {
  const { model, modelReason, cells, precision, passedOver, warnings } = reportOf(simulation.prepared);
  const { name, description, threads } = simulation.engine.backend;
  say(`Model ${model}${modelReason ? ` (${modelReason})` : ''}, ${cells.join(' × ')} cells, ${precision}`);
  for (const reason of passedOver) say(`The back end ${reason}.`);
  say(`Back end ${name} (${description}), ${threads} thread${threads > 1 ? 's' : ''}`);
  for (const warning of warnings) say(`Warning: ${warning}`);
  simulation.events$.subscribe((event) => event.type === 'warning' && say(`Warning: ${event.message}`));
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

export function addRun(program: Command): void {
  withScene(program.command('run').description('run a scene'))
    .option('--out <folder>', 'where to write (default: out/<scene>)')
    .action(async (scene: string, options: RunOptions, command: Command) => {
      const out = options.out ?? join('out', parse(scene).name);
      let running: { simulation: Simulation; hideProgress(): void } | undefined;
      const onStart = (simulation: Simulation): void => {
        announce(simulation);
        running = { simulation, hideProgress: showProgress(simulation) };
      };
      const summary = await runScene(scene, { ...options, out, onStart }).finally(() => running?.hideProgress());
      printResult(command, summary, () => describe(summary, running!.simulation, out));
    });
}
