description: The first rising bubble of Hysing and others (2009), at a density ratio of 10.
params:
  cells: 128                    # across the box
domain:
  size: [1 m, 2 m]
  cells: [cells, 2 * cells]
fluids:
  liquid: { density: 1000, viscosity: 10 }
  gas: { density: 100, viscosity: 1 }
interfaces:
  - { between: [liquid, gas], tension: 24.5 }
gravity: [0, -0.98]
entities:
  left: { face: x-, wall: { slip: true } }
  right: { face: x+, wall: { slip: true } }
  bubble: { shape: { type: sphere, center: [0.5, 0.5], radius: 0.25 }, fill: gas }
probes:
  bubble: { type: drops, fluid: gas }
run: { time: 3 s }
output: { every: 0.1 s, fields: [fraction.gas, velocity], formats: [vtk, gif] }
