description: A drop and the fluid round it speed up together (Datadien, Di Staso and Toschi). Their size is --set side=64.
units: lattice
params:
  ratio: 1000                   # of densities
  viscosity: 1 / 300            # the drop's, kinematic; that outside is twice this
  acceleration: 1e-5
  side: 32
  radius: max(8, 3 * side / 16)
  duration: 8000
domain:
  size: [side, side, side]
  periodic: [x, y, z]
model: { type: color-gradient, lattice: D3Q27, collision: central-moments }
gravity: [acceleration, 0, 0]
fluids:
  ambient: { density: 1, viscosity: 2 * viscosity }
  drop: { density: ratio, viscosity: ratio * viscosity }
interfaces:
  - { between: [ambient, drop], tension: 1e-4 }
entities:
  ball: { shape: { type: sphere, center: [side / 2, side / 2, side / 2], radius: radius }, fill: drop }
probes:
  shape: { type: drops, fluid: drop }
  energy: { type: kinetic-energy }
run: { time: duration }
output: { every: duration / 40, fields: [fraction.drop], formats: [vtk, gif] }
