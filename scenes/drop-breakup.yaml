description: A drop breaks up in shear (Inamuro, Tomita and Ogino). Their grid is --set radius=16 --set length=8.
units: lattice
params:
  capillary: 0.3
  reynolds: 1
  radius: 10
  length: 12                    # in radii; in a shorter box the stretched drop meets its own image
  strain: 40                    # how long to run, in units of 1 / shearRate
  viscosity: min(1, 0.015 * radius / reynolds)        # keeps the walls below 0.06
  shearRate: reynolds * viscosity / radius^2
  speed: shearRate * 4 * radius
domain:
  size: [length * radius, 8 * radius, 4 * radius]
  periodic: [x, z]
model: index-function
fluids:
  oil: { density: 1, viscosity: viscosity }
  water: { density: 1, viscosity: viscosity }
interfaces:
  - { between: [oil, water], tension: viscosity * shearRate * radius / capillary }
entities:
  lid: { face: y+, wall: { velocity: [speed, 0, 0] } }
  floor: { face: y-, wall: { velocity: [-speed, 0, 0] } }
  drop: { shape: { type: sphere, center: [length / 2 * radius, 4 * radius, 2 * radius], radius: radius }, fill: water }
probes:
  shape: { type: drops, fluid: water }
run: { time: strain / shearRate }
output: { every: 1 / shearRate, fields: [fraction.water], formats: [vtk, gif] }
