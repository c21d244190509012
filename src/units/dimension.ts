/** Powers of length, time, mass, temperature and angle. */
export type Dimension = readonly number[];

export const dimension = (length = 0, time = 0, mass = 0, temperature = 0, angle = 0): Dimension => [
  length,
  time,
  mass,
  temperature,
  angle,
];

export const times = (a: Dimension, b: Dimension, power = 1): Dimension =>
  a.map((value, base) => value + power * b[base]);
export const sameDimension = (a: Dimension, b: Dimension): boolean =>
  a.every((value, base) => Math.abs(value - b[base]) < 1e-9);

/** By the number of axes. In two dimensions, amounts are per unit of depth. */
const kinds = {
  number: () => dimension(),
  length: () => dimension(1),
  time: () => dimension(0, 1),
  angle: () => dimension(0, 0, 0, 0, 1),
  velocity: () => dimension(1, -1),
  acceleration: () => dimension(1, -2),
  density: () => dimension(-3, 0, 1),
  'dynamic viscosity': () => dimension(-1, -1, 1),
  diffusivity: () => dimension(2, -1),
  pressure: () => dimension(-1, -2, 1),
  tension: () => dimension(0, -2, 1),
  'force per volume': () => dimension(-2, -2, 1),
  rate: () => dimension(0, -1),
  temperature: () => dimension(0, 0, 0, 1),
  area: () => dimension(2),
  volume: (axes: number) => dimension(axes),
  'flow rate': (axes: number) => dimension(axes, -1),
  mass: (axes: number) => dimension(axes - 3, 0, 1),
  momentum: (axes: number) => dimension(axes - 2, -1, 1),
  force: (axes: number) => dimension(axes - 2, -2, 1),
  energy: (axes: number) => dimension(axes - 1, -2, 1),
};

/** What a quantity measures: by name, or as powers of the base units. */
export type Kind = keyof typeof kinds | Dimension;

export const dimensionOf = (kind: Kind, axes: number): Dimension =>
  typeof kind === 'string' ? kinds[kind](axes) : kind;

const namedUnits: readonly [Dimension, string][] = [
  [dimension(-1, -2, 1), 'Pa'],
  [dimension(-1, -1, 1), 'Pa s'],
  [dimension(0, -2, 1), 'N/m'],
  [dimension(1, -2, 1), 'N'],
  [dimension(2, -2, 1), 'J'],
  [dimension(-2, -2, 1), 'N/m^3'],
];

/** The SI unit, as a scene would write it. Empty for a pure number. */
export function unitName(powers: Dimension): string {
  const named = namedUnits.find(([candidate]) => sameDimension(candidate, powers));
  if (named) return named[1];
  const side = (sign: number): string[] =>
    [2, 0, 1, 3, 4].flatMap((base) => {
      const power = sign * powers[base];
      return power > 0 ? `${['m', 's', 'kg', 'K', 'deg'][base]}${power === 1 ? '' : `^${power}`}` : [];
    });
  const below = side(-1);
  return [side(1).join(' ') || (below.length ? '1' : ''), ...below].join('/');
}

/** Several kinds can share a dimension; `kind` says which is meant. */
export function describeDimension(powers: Dimension, axes: number, kind?: Kind | 'any'): string {
  const name =
    typeof kind === 'string' ? kind : Object.entries(kinds).find(([, of]) => sameDimension(of(axes), powers))?.[0];
  if (name === 'number') return 'a pure number';
  return name ? `${/^[ae]/.test(name) ? 'an' : 'a'} ${name} (${unitName(powers)})` : `a value in ${unitName(powers)}`;
}

/** What to do about a value of another dimension than its kind's. */
export function remedyForDimension(kind: Kind | 'any', given: Dimension, axes: number): string {
  if (kind === 'dynamic viscosity' && sameDimension(given, kinds.diffusivity()))
    return 'Multiply a kinematic viscosity by the density.';
  if (kind !== 'any' && axes === 2 && sameDimension(given, dimensionOf(kind, 3)))
    return 'In 2D it is per unit of depth: divide it by the depth.';
  return 'Correct the unit.';
}
