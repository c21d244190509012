description: A quarter of a drop in its vapour comes to rest, to round-off (Lee and Fischer).
units: lattice
precision: f64
params:
  radius: 25
  vapor: 0.1
  tension: 2.187e-3
domain: { size: [2 * radius, 2 * radius] }
model: { type: lee-fischer, form: potential }
fluids:
  vapor: { density: vapor, viscosity: vapor / 6 }
  liquid: { density: 1, viscosity: 1 / 6 }
interfaces:
  - { between: [vapor, liquid], tension: tension }
entities:
  left: { face: x-, wall: { slip: true } }
  right: { face: x+, wall: { slip: true } }
  floor: { face: y-, wall: { slip: true } }
  lid: { face: y+, wall: { slip: true } }
  drop: { shape: { type: sphere, center: [0, 0], radius: radius }, fill: liquid }
probes:
  energy: { type: kinetic-energy }
run: { steps: 100000 }
output: { every: 10000, probesEvery: 1000, fields: [velocity, pressure, density], formats: [vtk, png] }
