// Writes docs/validation.md from files that "meniscus validate --json" printed. Cases that they lack keep their rows.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const page = new URL('../docs/validation.md', import.meta.url);
const cli = fileURLToPath(new URL('../dist/cli.js', import.meta.url));

/** A case stands under the first heading whose pattern fits its name. */
const sections = [
  ['One fluid', /^(poiseuille|taylor-green|cavity|cylinder-|sphere-array|permeability)/],
  ['One resting drop under every model', /^across-models/],
  ['Wu, Tsutahara and Tajiri: surface force and recolouring', /^(laplace-\dd|layered-|taylor-drop|mass$|contact-angle|drop-at-rest|cross-junction|gunstensen)/],
  ['Xie, Lei and Wang: three fluids, one of them elastic', /^(four-layer|liquid-lens|three-fluids|cusped|polymer)/],
  ['Saito and others: density ratios and jets', /^(laplace-density|color-capillary|reactor-jet)/],
  ['Datadien, Di Staso and Toschi: stability', /^stability-map/],
  ['Inamuro, Tomita and Ogino: break-up in shear', /^shear-re/],
  ['Miyatsu, Yoshino and Suzuki: drops in a gas', /^(lasting-drop|drop-collision|rising-bubble-allen-cahn)/],
  ['Yoshino, Nakamura and Takeuchi: pressure projection', /^(pressure-solver|rising-bubble|bubble-and-block)/],
  ['Takada, Matsumoto and Matsumoto: transport of an interface', /^carried-disc/],
  ['Takada and others: patterned walls', /^(spill-over|pinning-strip|grooves)/],
  ['Li and others; Langaas and Yeomans: free energies', /^free-energy/],
  ['Lee and Fischer: parasitic currents', /^lee-fischer/],
  ["Chiappini and others: Lee's binary model and Shan–Chen", /^(lee-binary|shan-chen|moving-drop)/],
  ['Seta and others: a thermal van der Waals fluid', /^(heated-couette|van-der-waals|quench)/],
  ['Yoshino and others: power-law fluids', /^(power-law|darcy)/],
  ['Xie and others: yield stress in two fluids', /^(cahn-hilliard|bingham|sliding-drops)/],
  ['Yoshino, Toriumi and Arai: Maxwell fluids', /^(maxwell|elastic)/],
  ['Yoshino and Murayama; Chimura and others: membranes', /^(stretched-ring|tank-|parachute|bound-pair|capsule|drop-in-capsule|red-cells)/],
  ['Shin and Juric: fronts', /^front-/],
  ['Bellotti: starts and modified equations', /^(scheme|smooth)-/],
]; // prettier-ignore

const row = (...cells) => `| ${cells.map((text) => text.replaceAll('|', '\\|')).join(' | ')} |`;
const rowsPattern = /^\| `([^`]+)`: .*(?:\n\| {2}\|.*)*/gm;
const missMark = '**MISS**';

function figure(value) {
  if (value === null) return 'none';
  if (Number.isInteger(value) && Math.abs(value) < 1e7) return String(value);
  return Math.abs(value) < 1e-3 || Math.abs(value) >= 1e7
    ? value.toExponential(2)
    : String(Number(value.toPrecision(5)));
}

const cases = JSON.parse(execFileSync(process.execPath, [cli, 'validate', '--list', '--json']));
const earlier = new Map([...readFileSync(page, 'utf8').matchAll(rowsPattern)].map(([rows, name]) => [name, rows]));
const outcomes = process.argv.slice(2).flatMap((file) => JSON.parse(readFileSync(file, 'utf8')));

function rowsOf({ name, summary, source }) {
  const title = `\`${name}\`: ${summary.replace(/\.$/, '')}. Reference: ${source}.`;
  const own = outcomes.filter((outcome) => outcome.case === name);
  if (!own.length) return earlier.get(name) ?? row(title, 'Not measured', '', '');
  return own
    .map(({ quantity, measured, reference, tolerance, passed }, index) =>
      row(
        index ? '' : title,
        quantity,
        `${figure(measured)}${passed ? '' : ` ${missMark}`}`,
        `${figure(reference)} ${tolerance}`,
      ),
    )
    .join('\n');
}

function headingOf({ name }) {
  const found = sections.find(([, pattern]) => pattern.test(name));
  if (!found) throw new Error(`The case ${name} has no heading. Add one in config/validation.js.`);
  return found[0];
}

const listed = (word) => cases.filter((each) => rowsOf(each).includes(word)).map(({ name }) => `\`${name}\``);
const [missed, unmeasured] = [listed(missMark), listed('| Not measured |')];
const introduction = `# Validation

\`meniscus validate CASE\` runs one of these cases, and exits with 1 if it misses a figure. Without a name it runs them
all, which takes over an hour on two cores. The figures are from the \`native\` back end.

Of ${cases.length} cases, ${missed.length} miss a figure${missed.length ? `: ${missed.join(', ')}. Each model's page gives what is known of the cause` : ''}.
${unmeasured.length ? `Not measured: ${unmeasured.join(', ')}.\n` : ''}
This page is generated. To renew a case's rows: \`meniscus validate CASE --json > results.json\`, then
\`npm run validation results.json\`.
`;
const tables = sections.map(([heading]) =>
  [
    `## ${heading}\n`,
    row('Case and grid', 'Quantity', 'Measured', 'Reference and tolerance'),
    row('---', '---', '---', '---'),
    ...cases.filter((each) => headingOf(each) === heading).map(rowsOf),
    '',
  ].join('\n'),
);
writeFileSync(page, [introduction, ...tables].join('\n'));
