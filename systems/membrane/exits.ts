import { faceNames } from '../../components/index.js';
import type { Host, System } from '../../src/plugin/index.js';
import { isSealed } from '../ibm/index.js';
import type { Setting } from './setting.js';

/** In steps. Each look fetches the centres from the device. */
const interval = 8;

/** Raises an `exit` event for each body whose centre has passed an open face, and removes it. */
export function exits({ context, tables: { bodies }, roster }: Setting): System[] {
  const { world, grid } = context;
  const open = faceNames
    .map((face, index) => ({ face, axis: index >> 1, sign: index % 2 ? 1 : -1 }))
    .filter(({ axis, sign }) => axis < grid.dimensions && !grid.periodic[axis] && !isSealed(context, axis, sign));
  const look = async (host: Host): Promise<void> => {
    const centers = await host.read(bodies.center);
    const gone = roster.skins.flatMap(({ name }, body) => {
      const passed = open.find(({ axis, sign }) => sign * (centers[axis][body] / grid.size[axis] - 0.5) > 0.5);
      return passed ? { entity: name, face: passed.face } : [];
    });
    for (const exit of gone) {
      await context.removeEntity(exit.entity);
      host.emit({ type: 'exit', ...exit });
    }
  };
  const run = (host: Host): Promise<void> | undefined => (world.time.value % interval ? undefined : look(host));
  return open.length ? [{ name: 'membrane-exits', kind: 'host', phase: 'prepare', reads: [bodies.center], run }] : [];
}
