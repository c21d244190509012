// A plug-in whose kernels use what the flow models do not: loops, accumulation, moving scatters, every kind of
// reduction and a use of them, the transcendental functions, more fields than a gpu.js kernel takes, and lists that
// grow or are empty.
import { definePlugin, defineProbe, math, range, Reduction, repeat, sum, toInteger } from 'meniscus/plugin';

const scalar = (name) => ({ name, shape: 'scalar' });
const [deposit, visit, wave] = ['deposit', 'visit', 'wave'].map(scalar);
const extremes = ['sum', 'minimum', 'maximum'].map((kind) => new Reduction(kind));

function setup(context) {
  const { world, grid } = context;
  const [deposits, visits, waves] = [deposit, visit, wave].map((definition) => world.field(definition));
  const layers = range(16).map((layer) => world.field(scalar(`layer ${layer}`)));
  const walkers = world.createList('walkers');
  const steps = world.field({ name: 'steps', shape: 'scalar', type: 'integer' }, walkers);
  const nothing = world.field(scalar('nothing'), world.createList('empty'));
  const cellOf = (count) => grid.indexAt([math`${count} - 7 * floor((${count} + 0.5) / 7)`, 2]);
  context.addSystem(
    {
      name: 'layers',
      kind: 'cell',
      phase: 'initialize',
      writes: layers,
      kernel: (cell) => layers.forEach((layer, k) => cell.write(layer, math`${cell.position[k % 2]} / ${k + 20}`)),
    },
    {
      name: 'spawn',
      kind: 'host',
      phase: 'prepare',
      reads: [steps],
      writes: [steps],
      async run(host) {
        await host.resize(walkers, walkers.count + 30);
        (await host.write(steps))[0][walkers.count - 1] = 3;
      },
    },
    {
      name: 'walk',
      kind: 'list',
      phase: 'advect',
      over: walkers,
      reads: [steps, nothing],
      writes: [steps, visits],
      adds: [deposits],
      kernel(row) {
        const count = row.read(steps);
        row.write(steps, toInteger(math`${count} + 1`));
        row.accumulate(deposits, cellOf(count), math`${count} < 0 ? ${row.gather(nothing, 0)} : 0.25 + ${row.index}`);
        row.scatter(visits, cellOf(math`${count} + 2`), 1);
      },
    },
    {
      name: 'wave',
      kind: 'cell',
      phase: 'project',
      reads: [...layers, waves],
      writes: [waves],
      kernel(cell) {
        const x = sum(layers.map((layer, k) => math`${cell.read(layer)} * ${(k + 1) / 64}`));
        // Longer than the 1000 passes at which gpu.js stops by default.
        const [passes] = repeat(math`1100 + ${cell.position[1]}`, [0], (_, [total]) => [math`${total} + 1`]);
        const value = math`exp(-${x}) + log(1 + ${x}) * sin(3 * ${x}) + tanh(${x} - 0.5) + atan(${x}) + ${passes} / 500`;
        const mixed = math`${x} > 0.3 && !(${x} >= 0.6) || ${cell.position[0]} == 1.5 ? ${value} : 0.5 * ${cell.read(waves, [1, 0])} - 1`;
        cell.write(waves, mixed);
        for (const target of extremes) cell.reduce(target, mixed);
      },
    },
    {
      name: 'normalize',
      kind: 'cell',
      phase: 'project',
      after: ['wave'],
      reads: [waves],
      writes: [waves],
      kernel(cell) {
        const [total, least, greatest] = extremes;
        cell.write(
          waves,
          math`(${cell.read(waves)} - ${total} / ${grid.cellCount}) / exp(log(${greatest} - ${least}))`,
        );
      },
    },
  );
  for (const field of [deposits, visits, waves])
    context.addField({ name: field.name, shape: 'scalar', kind: 'number', value: (cell) => cell.read(field) });
}

export default definePlugin({
  setup,
  probes: [
    defineProbe({
      type: 'extremes',
      summary: 'The sum, least and greatest of the wave.',
      options: {},
      create: () => async () => extremes.map(({ value }) => value),
    }),
  ],
});
