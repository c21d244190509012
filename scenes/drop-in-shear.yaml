description: A drop stretches and tilts between two walls that slide past each other.
units: lattice
params:
  capillary: 0.25               # viscous stress over capillary pressure
  reynolds: 1
  radius: 24
  viscosity: 0.25
  shearRate: reynolds * viscosity / radius^2
  speed: shearRate * 2.5 * radius
domain:
  size: [10 * radius, 5 * radius]
  periodic: [x]
model: color-gradient
fluids:
  oil: { density: 1, viscosity: viscosity }
  water: { density: 1, viscosity: viscosity }
interfaces:
  - { between: [oil, water], tension: viscosity * shearRate * radius / capillary }
entities:
  lid: { face: y+, wall: { velocity: [speed, 0] } }
  floor: { face: y-, wall: { velocity: [-speed, 0] } }
  drop: { shape: { type: sphere, center: [5 * radius, 2.5 * radius], radius: radius }, fill: water }
probes:
  shape: { type: drops, fluid: water }
run: { time: 6 / shearRate }
output: { every: 0.125 / shearRate, fields: [fraction.water, velocity], formats: [vtk, gif] }
