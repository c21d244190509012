import { add, forEachCellNear, math, Parameter, subtract, sum } from '../../src/plugin/index.js';
import type { Context, Field, Host, Scalar, System } from '../../src/plugin/index.js';
import { solidsOf } from '../boundary/patches.js';
import { deltas, footprint, interpolate, isSealed } from '../ibm/index.js';
import type { Interaction } from './interaction.js';
import { descend } from './potential.js';
import type { Potential } from './potential.js';
import type { Setting } from './setting.js';

/** Beyond this many cells from a solid, its distance is not needed. */
const farFromSolids = 16;

/** The distance to the solid shapes, less `farFromSolids`. */
function solidDistance(context: Context): { field: Field<Scalar>; system: System } | undefined {
  const { world, grid } = context;
  const shapes = solidsOf(context).map(({ shape }) => shape);
  if (!shapes.length) return undefined;
  const field = world.field({ name: 'distance to solids', shape: 'scalar', lifetime: 'derived' });
  const run = async (host: Host): Promise<void> => {
    const [values] = await host.write(field);
    for (const shape of shapes)
      forEachCellNear(grid, shape, farFromSolids, (index, center) => {
        values[index] = Math.min(values[index], Math.max(-farFromSolids, shape.distance(center)) - farFromSolids);
      });
  };
  return { field, system: { name: 'membrane-solids', kind: 'host', phase: 'layout', writes: [field], run } };
}

/** From the faces that are all wall, and from solid shapes. Nothing, if the scene has neither. */
export function wallRepulsion({ context, tables: { points, bodies } }: Setting): Interaction | undefined {
  const { size } = context.grid;
  const { repulsion: strength, repulsionRange } = bodies.material;
  const faces = size.flatMap((_, axis) =>
    [-1, 1].flatMap((sign) => (isSealed(context, axis, sign) ? { axis, sign } : [])),
  );
  const solids = solidDistance(context);
  if (!faces.length && !solids) return undefined;
  const evaluate: Potential['evaluate'] = (row) => {
    const [body, position] = [row.read(points.body), row.read(points.position)];
    const distances = faces.map(({ axis, sign }) =>
      sign < 0 ? position[axis] : subtract(new Parameter(size[axis]), position[axis]),
    );
    if (solids)
      distances.push(
        add(farFromSolids, interpolate(row, solids.field, footprint(context, deltas.linear, position))[0]),
      );
    const range = math`min(${row.gather(repulsionRange, body)}, ${farFromSolids})`;
    const overlaps = distances.map((distance) => math`max(0, 1 - ${distance} * (1 / ${range}))^3`);
    return descend(math`${row.gather(strength, body)} * ${row.read(points.share)} * ${sum(overlaps)}`, position);
  };
  const reads = [
    points.body,
    points.position,
    points.share,
    strength,
    repulsionRange,
    ...(solids ? [solids.field] : []),
  ];
  return { systems: solids ? [solids.system] : [], potential: { name: 'membrane-walls', on: points, reads, evaluate } };
}
