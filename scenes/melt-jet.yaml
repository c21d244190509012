description: A jet of molten alloy breaks up in water (Saito and others, case 4). Their grid is --set scale=1.
params:
  scale: 1 / 3
  diameter: 20 mm
  speed: 1.75 m/s
  meltDensity: 8183 kg/m^3
  meltViscosity: 1.964 mPa s
  poolDensity: 981 kg/m^3
  poolViscosity: 0.4346 mPa s
  tension: 1.104 N/m
  across: floor(30 * scale + 0.5)               # cells in one diameter
  width: floor(2 + 6 * scale + 0.5) * diameter
  depth: floor(40 * scale) * diameter
  duration: 1.05 * depth / speed
domain:
  size: [width, depth, width]
  spacing: diameter / across
model: { type: color-gradient, lattice: D3Q27, collision: central-moments }
gravity: [0, -9.81, 0]
fluids:
  pool: { density: poolDensity, viscosity: poolViscosity }
  melt: { density: meltDensity, viscosity: meltViscosity }
interfaces:
  - { between: [pool, melt], tension: tension }
entities:
  top: { face: y+, wall: { slip: true } }
  left: { face: x-, wall: { slip: true } }
  right: { face: x+, wall: { slip: true } }
  back: { face: z-, wall: { slip: true } }
  front: { face: z+, wall: { slip: true } }
  nozzle:
    face: y+
    # A little off the axis, or the jet would keep the grid's symmetry.
    shape: { type: sphere, center: [0.503 * width, depth, 0.498 * width], radius: diameter / 2 }
    inlet: { velocity: [0, -speed, 0], fluid: melt }
  bottom: { face: y-, outlet: {} }
probes:
  jet: { type: jet, inlet: nozzle }
  fragments: { type: fragments, fluid: melt }
run: { time: duration, dt: 0.05 * diameter / across / speed }
output: { every: duration / 30, fields: [fraction.melt], formats: [vtk, gif] }
