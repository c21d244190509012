description: An eighth of two drops that merge in a vapour a thousandth as dense (Lee and Fischer, whose radius is 50).
units: lattice
params:
  radius: 40
  gap: 4
  tension: 0.00664
  inertial: sqrt(radius^3 / tension)
domain: { size: [1.3 * radius, 2.3 * radius, 1.3 * radius] }
model: lee-fischer
fluids:
  vapor: { density: 0.001, viscosity: 0.001 * 0.2 / 3 }
  liquid: { density: 1, viscosity: 0.01 / 3 }
interfaces:
  - { between: [vapor, liquid], tension: tension }
entities:
  left: { face: x-, wall: { slip: true } }
  floor: { face: y-, wall: { slip: true } }
  back: { face: z-, wall: { slip: true } }
  drop: { shape: { type: sphere, center: [0, radius + gap / 2, 0], radius: radius }, fill: liquid }
probes:
  energy: { type: kinetic-energy }
run: { time: 0.4 * inertial }
output: { every: 100, probesEvery: 10, fields: [fraction.liquid], formats: [vtk] }
