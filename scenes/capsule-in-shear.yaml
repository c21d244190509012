description: A neo-Hookean capsule in slow shear, whose deformation Doddi and Bagchi (2008) computed.
units: lattice
params:
  capillary: 0.05
  reynolds: 0.1
  radius: 8
  viscosity: 0.1667
  shearRate: reynolds * viscosity / radius^2
  speed: shearRate * 4 * radius
domain: { size: [8 * radius, 8 * radius, 6 * radius], periodic: [x, z] }
fluids:
  plasma: { density: 1, viscosity: viscosity }
entities:
  lid: { face: y+, wall: { velocity: [speed, 0, 0] } }
  floor: { face: y-, wall: { velocity: [-speed, 0, 0] } }
  shear: { velocity: [shearRate * (y - 4 * radius), 0, 0] }
  capsule:
    shape: { type: sphere, center: [4 * radius, 4 * radius, 3 * radius], radius: radius }
    membrane: { stretching: viscosity * shearRate * radius / capillary, law: neo-hookean }
probes:
  capsule: { type: membrane, entity: capsule }
run: { time: (0.8 + 20 * capillary) / shearRate }
output: { every: 0.2 / shearRate, fields: [velocity], formats: [vtk, gif] }
