import type { MembraneData } from '../../components/index.js';
import { math } from '../../src/plugin/index.js';
import type { Component, Quantity, Scalar, World } from '../../src/plugin/index.js';
import type { Surface } from './mesh/surface.js';

/** A membrane as it starts, in cells. */
export interface Skin {
  /** Tells it from every other that the run has had, also after a checkpoint. */
  readonly serial: number;
  readonly name: string;
  readonly data: MembraneData;
  readonly surface: Surface;
  readonly area: number;
  readonly volume: number;
  readonly spacing: number;
  /** Whether it holds a fluid of its own. */
  readonly filled: boolean;
  /** The two fluids that it parts, or none. */
  readonly sides: readonly string[];
  /** Between those. */
  readonly tension?: Quantity;
}

export const Skin: Component<Skin> = { name: 'skin' };

export const skinsOf = (world: World): Skin[] => world.all(Skin);

/** The area, or length in 2D, at rest over that at the start. */
export const restRatio = ({ data, surface }: Skin): number =>
  (data.prestretch?.number ?? 1) ** (1 - surface.points[0].length);

const live = (quantity: Quantity | undefined, otherwise: Scalar = 0): Scalar => quantity?.lattice ?? otherwise;

/** What each body has a number for, in lattice units. Those that come from the scene follow its params. */
export const properties = {
  stretching: ({ data }) => live(data.stretching),
  // The shear moduli that give each law the stated Young modulus.
  neoHookean: ({ data }) => (data.law === 'skalak' ? 0 : math`${live(data.stretching)} / 3`),
  skalak({ data }) {
    const dilation = live(data.dilation, 1);
    return data.law === 'skalak' ? math`${live(data.stretching)} * (1 + ${dilation}) / (2 + 4 * ${dilation})` : 0;
  },
  dilation: ({ data }) => live(data.dilation, 1),
  bending: ({ data }) => live(data.bending),
  damping: ({ data }) => live(data.damping),
  areaModulus: ({ data }) => live(data.area),
  volumeModulus: ({ data }) => live(data.volume),
  holdsVolume: ({ data }) => Number(!data.volume),
  restArea: (skin) => skin.area * restRatio(skin),
  restVolume: ({ volume }) => volume,
  epsilon: ({ data }) => live(data.lennardJones?.epsilon),
  sigma: ({ data }) => data.lennardJones?.sigma.number ?? 1,
  // Two interfaces that joined would set twice their tension free.
  repulsion: ({ data, tension }) =>
    live(data.repulsion?.strength, math`${live(data.stretching)} / 2 + 2 * ${live(tension)}`),
  repulsionRange: rangeOf,
} satisfies Record<string, (skin: Skin) => Scalar>;

export type Property = keyof typeof properties;

/** Longer than the gaps between points. Between two filled bodies it also leaves room for two diffuse interfaces. */
export function rangeOf({ data, spacing, filled }: Skin): number {
  return data.repulsion?.range?.number ?? Math.max(filled ? 4 : 1.5, 1.5 * spacing);
}

/** The keys whose systems a scene has only if one of its membranes gives them. */
export function featuresOf({ data, surface }: Skin): string[] {
  const keys = (['bending', 'damping', 'area', 'volume', 'viscosity', 'lennardJones'] as const).filter(
    (key) => data[key],
  );
  return surface.points[0].length === 2 ? keys : [...keys, data.law ?? 'neo-hookean'];
}

/** Roughly the greatest tension over strain that a ripple meets, in the scene's units. `dx` is the cell size. */
export function stiffnessOf({ data, surface, area, volume, spacing }: Skin, dx: number): number {
  const axes = surface.points[0].length;
  const radius = (axes * volume) / area;
  const value = (quantity?: Quantity): number => quantity?.value ?? 0;
  const ratio = 1 + (data.dilation?.value ?? 1);
  const longitudinal = axes === 2 ? 1 : data.law === 'skalak' ? ratio ** 2 / (2 * ratio - 1) : 4 / 3;
  return (
    Math.max(longitudinal * value(data.stretching), value(data.repulsion?.strength)) +
    (4 * (axes - 1) * value(data.bending)) / (dx * Math.max(1, spacing)) ** 2 +
    value(data.area) / radius ** 2 +
    (value(data.volume) * dx) / radius
  );
}
