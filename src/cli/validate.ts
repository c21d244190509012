import type { Command } from 'commander';
import type { SimulationOptions } from '../node.js';
import type { Outcome } from '../validation/case.js';
import { withHardware } from './options.js';
import { exitCodes, figure, printResult, say, table } from './terminal.js';

function describe(outcomes: readonly Outcome[]): string {
  const rows = outcomes.map((each) => [
    each.passed ? 'ok' : 'MISS',
    each.case,
    each.quantity,
    figure(each.measured),
    figure(each.reference),
    each.tolerance,
    each.source,
  ]);
  const misses = outcomes.filter(({ passed }) => !passed).length;
  return `${table([['', 'case', 'quantity', 'measured', 'reference', 'tolerance', 'source'], ...rows])}\n\n${outcomes.length - misses} met, ${misses} missed.`;
}

export function addValidate(program: Command): void {
  withHardware(program.command('validate').description('run the long physics cases against their references'))
    .argument('[cases...]', 'names, or their beginnings; all unless given')
    .option('--list', 'only name the cases')
    .action(async (names: string[], options: SimulationOptions & { list?: boolean }, command: Command) => {
      const { runCase, selectCases } = await import('../validation/index.js');
      const cases = selectCases(names);
      if (options.list) {
        const listed = cases.map(({ name, summary, source }) => ({ name, summary, source }));
        return printResult(command, listed, () => table(listed.map(({ name, summary }) => [name, summary])));
      }
      const outcomes: Outcome[] = [];
      for (const each of cases) {
        const began = performance.now();
        const found = await runCase(each, options);
        say(
          `${each.name}: ${found.every(({ passed }) => passed) ? 'ok' : 'MISS'} (${Math.round((performance.now() - began) / 1000)} s)`,
        );
        outcomes.push(...found);
      }
      printResult(command, outcomes, () => describe(outcomes));
      if (outcomes.some(({ passed }) => !passed)) process.exitCode = exitCodes.failed;
    });
}
