import { Described, Face, Fill, Fluid, Front, Region, Tracked } from '../../components/index.js';
import type { FrontSettings } from '../../components/index.js';
import type { Context, System } from '../../src/plugin/index.js';
import { faceOwner, patchesOf } from '../boundary/patches.js';
import { contactCosine } from '../wetting/angles.js';
import { frontGeometry, surfaceForce } from './geometry.js';
import { flowCarrier, formulaCarrier } from './motion.js';
import type { Wetting } from './pull.js';
import { leastPeriod, Tracker } from './tracker.js';
import type { Layer } from './tracker.js';

export const tooThin = ({ grid }: Context): boolean =>
  grid.size.some((side, axis) => grid.periodic[axis] && side < leastPeriod);

export function checkFronts(context: Context): void {
  const { world } = context;
  for (const entity of world.query(Front)) {
    const [described, front] = [world.get(entity, Described)!, world.get(entity, Front)!];
    if (!world.get(entity, Region) || world.get(entity, Face))
      context.fail(
        described,
        'a front lies on the surface of a shape. Give the entity a "shape" and no "face".',
        Front.name,
      );
    if (front.velocity && front.tension)
      context.fail(
        front,
        'a front that follows a formula does not act on the flow. Remove "tension" or "velocity".',
        'tension',
      );
    if (tooThin(context))
      context.fail(
        described,
        `a front needs ${leastPeriod} cells or more along a periodic axis. Use more cells.`,
        Front.name,
      );
  }
}

/** The walls' contact angles through a fluid, if any wall has one. */
export function wettingOf(context: Context, fluid: string): Wetting | undefined {
  const { grid } = context;
  const patches = patchesOf(context);
  if (!patches.some(({ wall }) => wall?.contactAngle)) return undefined;
  const cosines = patches.map((patch) => contactCosine(patch, fluid));
  return (side, place) =>
    cosines[
      faceOwner(
        grid,
        patches,
        side,
        grid.wrap(place).map((value) => value - 0.5),
      ).label - 1
    ](place);
}

/** The one front round the second fluid, with the settings of the model and of the fills that have a `front`. */
export async function trackFills(context: Context, settings: FrontSettings): Promise<Tracker> {
  const { world } = context;
  const second = world.all(Fluid)[1].name;
  const layers: Layer[] = [];
  for (const entity of world.query(Fill)) {
    const description = world.get(entity, Region);
    const shape = description ? await context.shape(description) : { distance: () => -1e9 };
    layers.push({ entity, shape, inside: world.get(entity, Fill) === second });
  }
  const own = world.query(Fill, Front).map((entity) => world.get(entity, Front)!);
  const stated = own.filter((front) => Object.keys(front).length);
  for (const front of stated) {
    if (front.tension)
      context.fail(
        front,
        'under front-tracking, the tension of a fill comes from "interfaces". Move it there.',
        'tension',
      );
    if (JSON.stringify(front) !== JSON.stringify(stated[0]))
      context.fail(
        front,
        'all fills share one front, and an earlier one has other settings. Give them once, or alike.',
      );
  }
  return new Tracker(context, 'front', layers, { ...settings, ...stated[0] }, !stated[0]?.velocity);
}

/** The fronts that the model has not taken: markers that ride along, and surfaces with a tension of their own. */
export async function separateFronts(context: Context): Promise<System[]> {
  const { world } = context;
  const systems: System[] = [];
  for (const entity of world.query(Front).filter((each) => !world.get(each, Tracked))) {
    const settings = world.get(entity, Front)!;
    const { velocity, tension, curvature } = settings;
    if (curvature && !tension) context.warn(settings, '"curvature" has no effect on a front without a tension.');
    const name = `front.${world.nameOf(entity)}`;
    const shape = await context.shape(world.get(entity, Region)!);
    const tracker = new Tracker(context, name, [{ entity, shape, inside: true }], settings, Boolean(tension));
    systems.push(...tracker.systems(velocity ? formulaCarrier(context, velocity) : flowCarrier(context)));
    if (!tension) continue;
    const geometry = frontGeometry(context, tracker);
    systems.push(...geometry.systems, surfaceForce(context, name, geometry, tension.lattice));
  }
  return systems;
}
