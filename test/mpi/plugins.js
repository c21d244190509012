import { math, Velocity } from '../../dist/node.js';

const Dye = { name: 'dye', shape: 'scalar' };

/** A host system that paints, a kernel that reads two cells away, and a probe that samples cells: none knows of ranks. */
export const unaware = {
  probes: [
    {
      type: 'corners',
      summary: '',
      options: {},
      create:
        (_, { grid, fields }) =>
        async (host) => [...(await host.sample(fields.get('dye'), [grid.index([0, 0]), grid.index([15, 11])]))],
    },
  ],
  setup(context) {
    const { world, grid } = context;
    const [dye, velocity] = [world.field(Dye), world.field(Velocity)];
    const paint = ([values]) => grid.forEachCell((index, [x, y]) => (values[index] = x * y));
    context.addField({ name: 'dye', shape: 'scalar', kind: 'number', value: (cell) => cell.read(dye) });
    context.addSystem(
      { name: 'paint', kind: 'host', phase: 'initialize', writes: [dye], run: (host) => host.write(dye).then(paint) },
      {
        name: 'shift',
        kind: 'cell',
        phase: 'advect',
        reads: [dye, velocity],
        writes: [dye],
        kernel: (cell) =>
          cell.write(dye, math`${cell.read(dye, [2, -1])} + ${cell.read(velocity, [-1, 1])[0]} * ${cell.position[1]}`),
      },
    );
  },
};

const adding = (make) => ({ setup: (context) => context.addSystem(make(context, context.world.field(Dye))) });
const step = { name: 'mine', phase: 'advect' };

export const hostReader = adding((_, dye) => ({ ...step, kind: 'host', reads: [dye], run: (host) => host.read(dye) }));

export const farGatherer = adding((_, dye) => ({
  ...step,
  kind: 'cell',
  reads: [dye],
  writes: [dye],
  kernel: (cell) => cell.write(dye, cell.gather(dye, 100)),
}));

export const unlocatedParticles = adding(({ world, grid }, dye) => {
  const list = world.createList('specks');
  const place = world.field({ name: 'place', shape: 'vector' }, list);
  const kernel = (row) => row.add(place, [row.gather(dye, grid.indexAt(row.read(place))), 0]);
  return { ...step, kind: 'list', over: list, reads: [place, dye], writes: [place], kernel };
});

export const blockCounter = adding(({ world, grid }) => ({
  ...step,
  kind: 'host',
  run: () => grid.forEachCell((_, [x, y]) => (world.variable('total').value += x * y)),
}));

export const blockProbe = {
  probes: [{ type: 'first', summary: '', options: {}, create: (_, context) => async () => context.grid.block.first }],
};

/** Two discs that merge across the periodic face, which is also a rank border, and part again. */
export const passingDiscs = {
  models: [
    {
      name: 'passing-discs',
      summary: '',
      options: {},
      decline: () => undefined,
      timeStep: () => 1,
      build(_, context) {
        const value = ({ position: [x, y] }) =>
          math`(min(${x}, 64 - ${x}) - 3 - abs(6 - 0.12 * ${context.world.time}))^2 + (${y} - 10)^2 < 36 ? 1 : 0`;
        context.addField({ name: 'fraction.water', shape: 'scalar', kind: 'number', value });
        return [];
      },
    },
  ],
};

export const indexUser = adding((_, dye) => ({
  ...step,
  kind: 'cell',
  writes: [dye],
  kernel: (cell) => cell.write(dye, cell.index),
}));

export const readingProbe = {
  probes: [
    {
      type: 'first',
      summary: '',
      options: {},
      create(_, { world }) {
        const dye = world.field(Dye);
        return async (host) => (await host.read(dye))[0][0];
      },
    },
  ],
};
