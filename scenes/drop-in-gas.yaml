description: A quarter of a drop, a thousand times as dense as the gas, comes to rest (Chiappini and others).
units: lattice
precision: f64
params:
  radius: 25
  tension: 0.005
domain: { size: [2 * radius, 2 * radius] }
model: lee-binary
fluids:
  gas: { density: 0.001, viscosity: 0.001 / 6 }
  liquid: { density: 1, viscosity: 1 / 60 }
interfaces:
  - { between: [gas, liquid], tension: tension }
entities:
  left: { face: x-, wall: { slip: true } }
  right: { face: x+, wall: { slip: true } }
  floor: { face: y-, wall: { slip: true } }
  lid: { face: y+, wall: { slip: true } }
  drop: { shape: { type: sphere, center: [0, 0], radius: radius }, fill: liquid }
probes:
  energy: { type: kinetic-energy }
run: { steps: 500000 }
output: { every: 50000, probesEvery: 5000, fields: [velocity, pressure, density], formats: [vtk, png] }
