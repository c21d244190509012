description: A ring of springs in shear takes a steady shape while its membrane circles (Yoshino and Murayama, at a smaller size).
units: lattice
params:
  radius: 12
  reynolds: 0.313
  viscosity: 0.2
  duration: 24
  # The paper's stiffer springs: K = 1e-4, 180 to a ring of radius 16, viscosity 0.01. For K = 1e-5, make it 0.35.
  capillary: 0.035
  shearRate: reynolds * viscosity / radius^2
  speed: shearRate * 4 * radius
domain: { size: [16 * radius, 8 * radius], periodic: [x] }
fluids:
  plasma: { density: 1, viscosity: viscosity }
entities:
  lid: { face: y+, wall: { velocity: [speed, 0] } }
  floor: { face: y-, wall: { velocity: [-speed, 0] } }
  shear: { velocity: [shearRate * (y - 4 * radius), 0] }
  cell:
    shape: { type: sphere, center: [8 * radius, 4 * radius], radius: radius }
    membrane: { stretching: viscosity * shearRate * radius / capillary }
probes:
  cell: { type: membrane, entity: cell }
run: { time: duration / shearRate }
output: { every: 0.5 / shearRate, fields: [velocity], formats: [vtk, gif] }
