description: A neo-Hookean capsule in slow shear, whose deformation Doddi and Bagchi (2008) computed.
units: lattice
params:
  capillary: 0.05
  reynolds: 0.04
  radius: 6
  viscosity: 0.35
  shearRate: reynolds * viscosity / radius^2
  speed: shearRate * 5 * radius
domain: { size: [10 * radius, 10 * radius, 10 * radius], periodic: [x, z] }
fluids:
  plasma: { density: 1, viscosity: viscosity }
entities:
  lid: { face: y+, wall: { velocity: [speed, 0, 0] } }
  floor: { face: y-, wall: { velocity: [-speed, 0, 0] } }
  shear: { velocity: [shearRate * (y - 5 * radius), 0, 0] }
  capsule:
    shape: { type: sphere, center: [5 * radius, 5 * radius, 5 * radius], radius: radius }
    membrane: { stretching: viscosity * shearRate * radius / capillary, law: neo-hookean }
probes:
  capsule: { type: membrane, entity: capsule }
# A soft capsule overshoots, and takes longer to settle.
run: { time: (0.8 + 50 * capillary) / shearRate }
output: { every: 0.2 / shearRate, fields: [velocity], formats: [vtk, gif] }
