import { Viscosity } from '../../components/index.js';
import { math } from '../../src/plugin/index.js';
import type { Host, System } from '../../src/plugin/index.js';
import { forEachCellInside } from './mesh/raster.js';
import type { Setting } from './setting.js';

/** Steps between two looks at where the bodies are. At any usual speed they move a small part of a cell meanwhile. */
const interval = 8;

/** Gives the fluid inside each membrane that has a `viscosity` that viscosity. Later bodies paint over earlier ones. */
export function innerViscosity({ context, tables, roster }: Setting): System[] {
  const { world, grid } = context;
  // The share of each cell inside such bodies, and that share over their viscosity.
  const interior = world.field({ name: 'membrane interior', shape: 2 });
  const viscosity = world.field(Viscosity);
  const paint = async (host: Host): Promise<void> => {
    const [covered, fluidity] = (await host.write(interior)).map((values) => values.fill(0));
    for (const { name, data, surface } of roster.skins) {
      if (!data.viscosity) continue;
      const own = 1 / data.viscosity.number;
      forEachCellInside(
        grid,
        await roster.read(host, tables.points.position, name),
        surface.elements,
        (index, share) => {
          covered[index] += share * (1 - covered[index]);
          fluidity[index] += share * (own - fluidity[index]);
        },
      );
    }
  };
  return [
    {
      name: 'membrane-interior',
      kind: 'host',
      phase: 'refresh',
      reads: [tables.points.position],
      writes: [interior],
      blockwise: true,
      run: (host) => (roster.changed || world.time.value % interval === 0 ? paint(host) : undefined),
    },
    {
      name: 'membrane-viscosity',
      kind: 'cell',
      phase: 'moments',
      after: context.systems
        .filter(({ phase, writes }) => phase === 'moments' && writes?.includes(viscosity))
        .map(({ name }) => name),
      reads: [interior, viscosity],
      writes: [viscosity],
      kernel(cell) {
        const [[covered, fluidity], outer] = [cell.read(interior), cell.read(viscosity)];
        // The harmonic mean, as between fluids.
        cell.write(viscosity, math`${outer} / (1 - ${covered} + ${fluidity} * ${outer})`);
      },
    },
  ];
}
