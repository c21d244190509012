// On 2 ranks these grids are cut across their longest side, and on 4 across two sides, through the middle.
const oil = { density: 1, viscosity: 0.1 };
const twoFluids = (density = 1) => ({
  fluids: { oil, water: { density, viscosity: 0.05 * density } },
  interfaces: [{ between: ['oil', 'water'], tension: 0.005 }],
});
const sphere = (center, radius) => ({ type: 'sphere', center, radius });
const scene = (size, periodic, more) => ({
  units: 'lattice',
  domain: { size, periodic },
  fluids: { oil },
  run: { steps: 40 },
  ...more,
});
const drops = { type: 'drops', fluid: 'water' };

/** An inlet and an outlet that rank borders cut, a slipping wall, and a cylinder on the corner. */
export const channel = scene([37, 33], [], {
  precision: 'f64',
  entities: {
    pump: { face: 'x-', inlet: { flowRate: 0.6, profile: 'parabolic' } },
    drain: { face: 'x+', outlet: {} },
    roof: { face: 'y+', wall: { slip: true } },
    post: { shape: sphere([18.2, 16.3], 4.4), wall: {} },
    current: { velocity: [0.02, '0.01 * sin(x / 5)'] },
  },
  probes: {
    drag: { type: 'force', entity: 'post' },
    cut: { type: 'line', from: [1, 2], to: [36, 31], points: 9 },
    mass: { type: 'mass' },
  },
});

/** A drop on the corner of four blocks, and one across the periodic corner, which wets a post there. */
export const corner = scene([40, 31], ['x', 'y'], {
  ...twoFluids(),
  entities: {
    current: { velocity: [0.03, 0.02] },
    middle: { shape: sphere([20, 15], 6.5), fill: 'water' },
    wrapped: { shape: sphere([37, 2], 6), fill: 'water' },
    post: { shape: sphere([1.5, 28.5], 3.2), wall: { contactAngle: { water: 60 } } },
  },
  probes: { drops },
});

export const duct = scene([14, 13, 15], ['z'], {
  ...twoFluids(),
  entities: {
    pump: { face: 'x-', shape: sphere([0, 6.5, 7], 4), inlet: { velocity: [0.04, 0, 0], fluid: 'water' } },
    drain: { face: 'x+', outlet: { pressure: 0 } },
    floor: { face: 'y-', wall: { slip: true, contactAngle: { water: 70 } } },
    drop: { shape: sphere([8, 4, 7.5], 4.2), fill: 'water' },
  },
  probes: { drops },
  run: { steps: 10 },
});

export const bubble = scene([39, 35], ['x'], {
  ...twoFluids(0.01),
  model: 'allen-cahn-projection',
  precision: 'f64',
  gravity: [0, -1e-4],
  entities: {
    pump: { face: 'y-', inlet: { flowRate: 0.2 } },
    drain: { face: 'y+', outlet: { pressure: 0 } },
    post: { shape: sphere([0.5, 17], 3), wall: {} },
    bubble: { shape: sphere([19, 17], 7), fill: 'water' },
  },
  probes: { drops },
  run: { steps: 10 },
});

export const capsule = scene([36, 30], ['x'], {
  entities: {
    lid: { face: 'y+', wall: { velocity: [0.06, 0] } },
    current: { velocity: ['0.06 * y / 30', 0] },
    middle: { shape: sphere([16, 14], 5), membrane: { stretching: 0.02, bending: 0.005, viscosity: 0.2 } },
    wrapped: { shape: sphere([33, 22], 4), membrane: { stretching: 0.02 } },
  },
  run: { steps: 30 },
});

export const front = (flow) =>
  scene([48, 40], ['x'], {
    ...twoFluids(),
    model: { type: 'front-tracking', flow },
    precision: 'f64',
    entities: {
      current: { velocity: [0.05, 0] },
      middle: { shape: { type: 'ellipsoid', center: [22, 19], radii: [7, 5] }, fill: 'water' },
      wrapped: { shape: sphere([46, 0], 5), fill: 'water' },
    },
    probes: { front: { type: 'front', entity: 'middle' } },
    run: { steps: 30 },
  });

/** For the plug-in `passingDiscs`. */
export const merging = scene([64, 20], ['x'], { ...twoFluids(), model: 'passing-discs', run: { steps: 130 } });
