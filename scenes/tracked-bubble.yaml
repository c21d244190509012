description: The rising bubble of Hysing and others (2009), case 1, with a tracked front.
params: { cells: 64 }
domain:
  size: [1, 2]
  cells: [cells, 2 * cells]
model: front-tracking
gravity: [0, -0.98]
fluids:
  liquid: { density: 1000, viscosity: 10 }
  gas: { density: 100, viscosity: 1 }
interfaces:
  - { between: [liquid, gas], tension: 24.5 }
entities:
  left: { face: x-, wall: { slip: true } }
  right: { face: x+, wall: { slip: true } }
  bubble: { shape: { type: sphere, center: [0.5, 0.5], radius: 0.25 }, fill: gas }
probes:
  front: { type: front, entity: bubble }
  bubble: { type: drops, fluid: gas }
run: { time: 3 }
output: { every: 0.1, probesEvery: 0.02, fields: [velocity, fraction.gas], formats: [vtk, gif] }
