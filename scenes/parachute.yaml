description: A flat ring across a channel becomes a parachute (Yoshino and Murayama, at half the size).
units: lattice
params:
  height: 64
  reynolds: 6.83
  capillary: 0.53 # Viscosity times the peak speed, over the stretching modulus.
  viscosity: 0.1
  speed: reynolds * viscosity / height
domain: { size: [3 * height, height], periodic: [x] }
fluids:
  plasma: { density: 1, viscosity: viscosity }
force: [8 * viscosity * speed / height^2, 0]
entities:
  cell:
    shape: { type: ellipsoid, center: [0.375 * height, 0.5 * height], radii: [0.125 * height, 0.375 * height] }
    membrane: { stretching: viscosity * speed / capillary }
probes:
  cell: { type: membrane, entity: cell }
run: { time: 2 * height / speed }
output: { every: 0.05 * height / speed, fields: [velocity], formats: [vtk, gif] }
