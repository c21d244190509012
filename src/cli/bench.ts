import type { Command } from 'commander';
import { significant } from '../node.js';
import type { BenchOptions, Figure } from '../validation/bench/benchmark.js';
import { commaList, wholeNumber, withHardware } from './options.js';
import { figure, printResult, say, table } from './terminal.js';

function describe(figures: readonly Figure[]): string {
  const rows = figures.map(({ benchmark, name, value, unit, target, met }) => [
    benchmark,
    name,
    `${figure(significant(value, 3))} ${unit}`,
    target ? `${met ? 'ok' : 'MISS'}: ${target}` : '',
  ]);
  return table([['benchmark', 'figure', 'measured', 'target'], ...rows]);
}

export function addBench(program: Command): void {
  withHardware(program.command('bench').description('measure speed and memory; run it on an idle machine'))
    .argument('[benchmarks...]', 'lattice unless given; "all" for every one')
    .option('--size <cells>', "the side of the grid, instead of the benchmark's own", wholeNumber)
    .option('--models <a,b>', 'for "models", "accuracy", "scaling" and "start": these', commaList)
    .action(async (names: string[], options: BenchOptions, command: Command) => {
      const { selectBenchmarks } = await import('../validation/bench/index.js');
      const figures: Figure[] = [];
      for (const benchmark of selectBenchmarks(names)) {
        for await (const measured of benchmark.run(options)) {
          say(`${measured.name}: ${figure(measured.value)} ${measured.unit}`);
          figures.push({ benchmark: benchmark.name, ...measured });
        }
      }
      printResult(command, figures, () => describe(figures));
    });
}
