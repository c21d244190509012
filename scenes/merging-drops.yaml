description: Two water drops meet in air, and their fronts become one.
params: { cells: 48, radius: 0.5 mm, speed: 0.25 m/s }
domain:
  size: [6 * radius, 4 * radius, 4 * radius]
  cells: [cells, 2 * cells / 3, 2 * cells / 3]
model: front-tracking
fluids:
  air: { density: 1.2, viscosity: 1.8e-5 }
  water: { density: 1000, viscosity: 10 mPa s }
interfaces:
  - { between: [air, water], tension: 70 mN/m }
entities:
  left:
    shape: { type: sphere, center: [1.7 * radius, 2 * radius, 2 * radius], radius: radius }
    fill: water
    velocity: [speed, 0, 0]
  right:
    shape: { type: sphere, center: [4.3 * radius, 2 * radius, 2 * radius], radius: radius }
    fill: water
    velocity: [-speed, 0, 0]
probes:
  front: { type: front, entity: left }
  drops: { type: drops, fluid: water }
run: { time: 4 ms }
output: { every: 0.2 ms, fields: [fraction.water, velocity], formats: [vtk, gif] }
