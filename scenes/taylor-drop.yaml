description: A 3D drop in slow shear, whose deformation Taylor (1934) gives as 35/32 of the capillary number.
units: lattice
params:
  capillary: 0.1
  reynolds: 0.2
  radius: 12
  viscosity: 0.25
  shearRate: reynolds * viscosity / radius^2
  speed: shearRate * 4 * radius
domain:
  size: [8 * radius, 8 * radius, 6 * radius]
  periodic: [x, z]
model: color-gradient
fluids:
  oil: { density: 1, viscosity: viscosity }
  water: { density: 1, viscosity: viscosity }
interfaces:
  - { between: [oil, water], tension: viscosity * shearRate * radius / capillary }
entities:
  lid: { face: y+, wall: { velocity: [speed, 0, 0] } }
  floor: { face: y-, wall: { velocity: [-speed, 0, 0] } }
  shear: { velocity: [shearRate * (y - 4 * radius), 0, 0] }
  drop: { shape: { type: sphere, center: [4 * radius, 4 * radius, 3 * radius], radius: radius }, fill: water }
probes:
  shape: { type: drops, fluid: water }
run: { time: 15 * capillary / shearRate }
output: { every: capillary / shearRate, fields: [fraction.water], formats: [vtk, gif] }
