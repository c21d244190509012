import { Fluid } from '../../components/index.js';
import type { Patch } from '../../components/index.js';
import { quote, range } from '../../src/plugin/index.js';
import type { Context, Point, Quantity } from '../../src/plugin/index.js';
import { checkFluidName, statedTension } from '../flow/entities.js';

type Cosine = (point: Point) => number;
type Wall = Patch['wall'];

function cosineOf(angle: Quantity): Cosine {
  const degrees = angle.sampler();
  return (point) => Math.cos((degrees(point) * Math.PI) / 180);
}

/** Of two fluids: the cosine of a patch's contact angle through one of them, by position. */
export function contactCosine({ wall }: Patch, fluid: string): Cosine {
  const angles = Object.entries(wall?.contactAngle ?? {});
  if (!angles.length) return () => 0;
  const isThrough = ([key]: [string, Quantity]): boolean => key === fluid || key.split('/')[0].trim() === fluid;
  const entry = angles.find(isThrough) ?? angles[0];
  const [sign, cosine] = [isThrough(entry) ? 1 : -1, cosineOf(entry[1])];
  return (point) => sign * cosine(point);
}

/** Fluids are counted as the scene lists them. */
interface StatedAngle {
  readonly through: number;
  readonly against: number;
  readonly cosine: Cosine;
}

/** A key `a/b` names a pair. A fluid alone is against the first; the first alone, against those with no angle yet. */
function statedAngles(context: Context, wall: Wall): StatedAngle[] {
  const names = context.world.all(Fluid).map(({ name }) => name);
  const stated = Object.entries(wall?.contactAngle ?? {}).map(([key, angle]) => {
    const parts = names.includes(key) ? [key] : key.split('/').map((part) => part.trim());
    for (const part of parts) checkFluidName(context, part, wall!.contactAngle!, key);
    if (parts.length > 2 || parts[0] === parts[1])
      context.fail(wall!.contactAngle!, 'name one fluid, or two different ones, as in "water/oil".', key);
    const [through, against = 0] = parts.map((part) => names.indexOf(part));
    return { through, against, cosine: cosineOf(angle) };
  });
  const hasAngle = (fluid: number): boolean =>
    stated.some(({ through, against }) => through + against === fluid && !(through && against));
  return stated.flatMap((angle) =>
    angle.through === angle.against
      ? range(names.length).flatMap((against) => (hasAngle(against) ? [] : { ...angle, against }))
      : angle,
  );
}

function tensionOf(context: Context, first: number, second: number): number {
  const fluids = context.world.all(Fluid);
  return statedTension(context, fluids[first].name, fluids[second].name)?.value ?? 0;
}

/** How strongly the wall draws each fluid: Young's law makes σ cos θ the difference of two of these. */
function adhesions(context: Context, stated: readonly StatedAngle[], point: Point): number[] {
  const found: (number | undefined)[] = context.world.all(Fluid).map(() => undefined);
  while (found.includes(undefined)) {
    const next = stated.find(
      ({ through, against }) => (found[through] === undefined) !== (found[against] === undefined),
    );
    if (!next) {
      found[found.indexOf(undefined)] = 0;
      continue;
    }
    const gain = tensionOf(context, next.through, next.against) * next.cosine(point);
    found[next.through] ??= found[next.against]! + gain;
    found[next.against] ??= found[next.through]! - gain;
  }
  return found as number[];
}

/** The cosine through one fluid against another: as stated, or else by Young's law (Xie, Lei and Wang 2018, Eq. 30). */
export function pairCosine(context: Context, through: number, against: number, { wall }: Patch): Cosine {
  const stated = statedAngles(context, wall);
  const own = stated.find((angle) =>
    [through, against].every((fluid) => [angle.through, angle.against].includes(fluid)),
  );
  if (own) return (point) => (own.through === through ? 1 : -1) * own.cosine(point);
  const tension = tensionOf(context, through, against);
  if (!tension || !stated.length) return () => 0;
  return (point) => {
    const adhesion = adhesions(context, stated, point);
    return Math.max(-1, Math.min(1, (adhesion[through] - adhesion[against]) / tension));
  };
}

/** Refuses angles that name no fluid or change in time, and warns of those that no wall could have at once. */
export function checkContactAngles(context: Context, wall: NonNullable<Wall>): void {
  const { world, grid } = context;
  const angles = Object.values(wall.contactAngle ?? {});
  for (const angle of angles)
    if (angle.variesInTime) context.fail(angle, 'a contact angle cannot depend on t. Use x, y, z and params only.');
  const stated = statedAngles(context, wall);
  const fluids = world.all(Fluid);
  if (fluids.length === 2 && angles.length === 2) {
    const [first, second] = angles.map((angle) => angle.sampler()(grid.size));
    if (Math.abs(first + second - 180) > 1e-6)
      context.fail(wall.contactAngle!, 'the angles through two fluids must add up to 180. Give only one of them.');
  }
  const adhesion = adhesions(context, stated, grid.size);
  for (const { through, against, cosine } of stated) {
    const tension = tensionOf(context, through, against);
    if (!tension || Math.abs((adhesion[through] - adhesion[against]) / tension - cosine(grid.size)) < 0.02) continue;
    context.warn(
      wall.contactAngle,
      `the angle of ${quote(fluids[through].name)} against ${quote(fluids[against].name)} does not fit the others and the tensions, so the fluids may never rest on this wall. Leave it out, and Young's law gives it.`,
    );
  }
}
