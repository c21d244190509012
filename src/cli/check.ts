import type { Command } from 'commander';
import { generatedSource, InputError, prepareScene, quote, reportOf, significant, suggest } from '../node.js';
import type { Report, SimulationOptions } from '../node.js';
import { withScene } from './options.js';
import { figure, printResult, table } from './terminal.js';

function describe(report: Report): string {
  const si = report.units === 'si';
  const section = (title: string, rows: string[][]): string[] => (rows.length ? ['', title, table(rows, '  ')] : []);
  const figures = (group: Report['lattice']): string[][] =>
    Object.entries(group).map(([name, value]) => [name, figure(value)]);
  const moves = report.moves.map(({ what, from, to, system }) => [what, `${from} → ${to}`, `for ${system}`]);
  const hosted = report.schedule.some(
    ({ part, backend, every }) => backend === 'host' && !every && ['step', 'refresh'].includes(part),
  );
  const caveat = hosted ? ', if host systems use all that they declare' : '';
  if (!moves.length) moves.push(['nothing']);
  return [
    table([
      ['Scene', report.scene],
      ['Model', `${report.model}${report.modelReason ? ` (${report.modelReason})` : ''}`],
      ['Cells', `${report.cells.join(' × ')}, ${report.precision}`],
      ['Cell size dx', `${figure(report.dx)}${si ? ' m' : ''}`],
      ['Time step dt', `${figure(report.dt)}${si ? ' s' : ''}`],
      ['Steps', figure(report.steps ?? 'until steady')],
      ['Memory', `${figure(significant(report.memory / 2 ** 20, 3))} MiB`],
      ['Back end', [report.backend, ...report.passedOver.map((reason) => `(${reason})`)].join(' ')],
      ...Object.entries(report.devices).map(([name, description]) => [`Device of ${name}`, description]),
    ]),
    ...section('Lattice values', figures(report.lattice)),
    ...section('Dimensionless numbers', figures(report.dimensionless)),
    ...section(
      'Systems, in order; those on one line are fused into one sweep',
      report.schedule.map(({ part, backend, systems, every }) => [
        part,
        backend,
        systems.join(' + ') + (every ? `, every ${every} steps` : ''),
      ]),
    ),
    ...section(`Moved in each step${caveat}`, Object.keys(report.devices).length ? moves : []),
    ...section(
      'Warnings',
      report.warnings.map((warning) => [warning]),
    ),
  ].join('\n');
}

export function addCheck(program: Command): void {
  withScene(program.command('check').description('show what would run, without running it'))
    .option('--source <system>', 'print the code generated for a system')
    .action(async (scene: string, options: SimulationOptions & { source?: string }, command: Command) => {
      const prepared = await prepareScene(scene, options);
      const report = reportOf(prepared);
      if (options.source === undefined) return printResult(command, report, () => describe(report));
      const sources = generatedSource(prepared, options.source);
      const compiled = report.schedule.flatMap(({ backend, systems }) => (backend === 'host' ? [] : systems));
      if (!sources.length)
        throw new InputError(
          `The scene has no compiled system ${quote(options.source)}. ${suggest(options.source, compiled)}`,
        );
      printResult(command, sources, () => sources.join('\n'));
    });
}
