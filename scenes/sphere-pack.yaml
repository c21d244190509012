description: The permeability of a simple cubic pack of spheres, whose drag Zick and Homsy (1982) give.
params:
  solidFraction: 0.343
  pitch: 100 um
  resolution: 40
  drop: 0.1 Pa
domain:
  size: [pitch, pitch, pitch]
  cells: [resolution, resolution, resolution]
  periodic: [x, y, z]
fluids:
  water: { density: 1000, viscosity: 1 mPa s }
entities:
  drive: { face: x-, pressureDrop: drop }
  grain:
    shape: { type: sphere, center: [pitch / 2, pitch / 2, pitch / 2], radius: pitch * (3 * solidFraction / (4 * pi))^(1 / 3) }
    wall: {}
probes:
  darcy: { type: permeability }
  load: { type: force, entity: grain }
run: { steady: 1e-5, steps: 100000 }
output: { fields: [velocity, pressure, solid], formats: [vtk, png] }
