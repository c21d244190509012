import { Fill, Region } from '../../components/index.js';
import { coverage, forEachCellNear, math } from '../../src/plugin/index.js';
import type { CellKernel, Context, Entity, Field, System, Task, Vector } from '../../src/plugin/index.js';
import { paintFills } from '../flow/fills.js';
import { faceLinks, mapLinks, overLinks } from '../projection/surroundings.js';
import { allenCahnFlux, greatestMobility, settlingSteps } from './allen-cahn.js';
import type { PhaseField } from './index.js';
import type { Phase } from './phase.js';

export const dropsOf = ({ world }: Context, fluid: string): Entity[] =>
  world.query(Fill, Region).filter((entity) => world.get(entity, Fill) === fluid);

/** With an order parameter for each drop, later drops paint over earlier ones. */
function paintOrders({ context, mixture, phases, settings, marksFirst }: PhaseField): System {
  const { world, grid } = context;
  return {
    name: 'fill-order',
    kind: 'host',
    phase: 'initialize',
    blockwise: true,
    reads: mixture.fields,
    writes: phases.map(({ order }) => order),
    async run(host) {
      const left = (await host.read(mixture.fields[0]))[0].slice();
      if (!settings.drops) {
        const [order] = await host.write(phases[0].order);
        return grid.forEachCell((index) => (order[index] = marksFirst ? 1 - left[index] : left[index]));
      }
      for (const [number, entity] of [...dropsOf(context, phases[0].fluid).entries()].reverse()) {
        const shape = await context.shape(world.get(entity, Region)!);
        const [order] = await host.write(phases[number].order);
        forEachCellNear(grid, shape, 1, (index, center) => {
          order[index] = Math.min(left[index], coverage(shape, center));
          left[index] -= order[index];
        });
      }
    },
  };
}

/** One step of the Allen–Cahn equation at rest. The heavy fluid that spreads takes its momentum along. */
function spread(phase: Phase, { densities: [light, heavy] }: PhaseField, velocity?: Field<Vector>): CellKernel {
  const { around, order, normal } = phase;
  const links = faceLinks(phase.context);
  const flux = allenCahnFlux(phase, greatestMobility(phase));
  const changed = velocity ? [order, velocity] : [order];
  return {
    name: 'spread-interface',
    kind: 'cell',
    reads: [...changed, normal, ...around.fields],
    writes: changed,
    kernel(cell) {
      const fluxes = mapLinks(links, (c) => around.ifOpen(cell, c, flux(cell, c, 0)));
      phase.drain(
        cell,
        overLinks(links, (_, link) => fluxes[link]),
      );
      if (!velocity) return;
      const share = math`${heavy - light} / (${light} + ${heavy - light} * max(0, ${cell.read(order)}))`;
      const mixed = cell.read(velocity).map((own, axis) => {
        const gain = overLinks(
          links,
          (c, link) => math`max(0, -${fluxes[link]}) * (${cell.read(velocity, c)[axis]} - ${own})`,
        );
        return math`${own} + ${share} * ${gain}`;
      });
      cell.write(velocity, mixed);
    },
  };
}

/** Paints the fills and lets their edges take the interface's profile, which keeps each fill's volume for any shape. */
export function startPhaseField(field: PhaseField, velocity?: Field<Vector>): System[] {
  const { context, mixture, phases } = field;
  const geometry = field.refresh.filter((system) => system.kind !== 'host' && system.phase === 'refresh') as Task;
  const outputs = phases.flatMap(({ order, normal }): Field[] => [order, normal]);
  const shaping = geometry.filter(({ writes }) => writes!.some((written) => outputs.includes(written)));
  const pass = [...phases.map((phase) => spread(phase, field, velocity)), ...shaping];
  const passes = settlingSteps(phases[0]);
  const settle: System = {
    name: 'settle-interface',
    kind: 'host',
    phase: 'start',
    writes: [...outputs, ...mixture.fields, ...(velocity ? [velocity] : [])],
    tasks: [pass, geometry],
    async run(host) {
      for (let done = 0; done < passes; done++) await host.run(pass);
      await host.run(geometry);
    },
  };
  return [paintFills(context, mixture), paintOrders(field), settle];
}
