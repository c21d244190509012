import type { Command } from 'commander';
import { analyzeScheme, loadScheme } from '../node.js';
import type { AnalysisOptions, FiniteDifferenceScheme, ScalingAnalysis, SchemeAnalysis } from '../node.js';
import { wholeNumber } from './options.js';
import { figure, printResult, table } from './terminal.js';

const lineWidth = 116;
const mostTerms = 300;

const answer = (truth: boolean): string => (truth ? 'yes' : 'no');
const count = (steps: number): string => `${steps} step${steps === 1 ? '' : 's'}`;

/** Breaks a long sum before its signs. */
function wrap(equation: string): string {
  const lines: string[] = [];
  for (const term of equation.split(/ (?=[+-] )/)) {
    if (lines.length && lines.at(-1)!.length + term.length < lineWidth) lines[lines.length - 1] += ` ${term}`;
    else lines.push(`${lines.length ? '      ' : '  '}${term}`);
  }
  return lines.join('\n');
}

function recurrence(scheme: FiniteDifferenceScheme | null): string {
  if (!scheme) return '  Left out, as it takes long to work out. Add --full to get it.';
  return scheme.terms.length > mostTerms
    ? `  ${scheme.terms.length} terms. Add --json to get them.`
    : wrap(scheme.text);
}

function equations({ bulk, starting }: ScalingAnalysis): string {
  const rows = starting.map(({ text }, index) => [`first ${index ? count(index + 1) : 'step'}`, text]);
  const start = rows.length ? rows : [['start', 'no limit: it moves the initial value by a part of a cell']];
  return table([['bulk', bulk.text], ...start], '  ');
}

function verdict({ stability: { stable, cause, amplification, waveNumber } }: SchemeAnalysis): string {
  if (stable) return 'yes';
  const where = waveNumber && `; factor ${figure(amplification)} at wave number [${waveNumber.map(figure).join(', ')}]`;
  return `no: ${cause}${where ?? ''}`;
}

function describe(analysis: SchemeAnalysis): string {
  const { acoustic, diffusive, observabilityIndex, steps } = analysis;
  const list = (values: readonly number[]): string => `[${values.map(figure).join(', ')}]`;
  const sections = [
    table([
      ['Velocity', list(analysis.velocity)],
      ['Diffusion', `[${analysis.diffusion.map(list).join(', ')}]`],
      ['Stable', verdict(analysis)],
      ['Observability index', String(observabilityIndex)],
    ]),
    `Finite-difference scheme, over ${count(steps)}\n${recurrence(analysis.finiteDifference)}`,
    observabilityIndex < steps
      ? `Reduced scheme, over ${count(observabilityIndex)}\n${recurrence(analysis.reduced)}`
      : 'Reduced scheme\n  The same: no mode is hidden from the conserved moment.',
    `Start\n${analysis.start.map((stencil, moment) => wrap(`m${moment + 1} = ${stencil}`)).join('\n')}`,
    `Modified equations under acoustic scaling (dt ∝ dx), in lattice units\n${equations(acoustic)}`,
    table(
      [
        ['Start is consistent', answer(acoustic.consistent)],
        ['Start matches the bulk dissipation', answer(acoustic.matchesDissipation)],
      ],
      '  ',
    ),
    'Modified equations under diffusive scaling (dt ∝ dx², velocity ∝ dx), in lattice units\n' +
      (diffusive
        ? `${equations(diffusive)}\n\n  Start is consistent  ${answer(diffusive.consistent)}`
        : '  None: no equilibrium brings these velocities to rest.'),
  ];
  return sections.join('\n\n');
}

export function addAnalyze(program: Command): void {
  program
    .command('analyze')
    .description('show what a linear lattice scheme solves, and whether it is stable')
    .argument('<scheme>', 'a scheme file')
    .option('--steps <count>', 'how many starting schemes to list; 3 unless given', wholeNumber)
    .option('--full', 'work out the finite-difference scheme however long that takes')
    .action(async (file: string, options: AnalysisOptions, command: Command) => {
      const analysis = analyzeScheme(await loadScheme(file), options);
      printResult(command, analysis, () => describe(analysis));
    });
}
