description: A power-law fluid between blocks, where the flux goes as the pressure drop to the power 1 / index (Yoshino and others 2007).
units: lattice
params:
  index: 0.75
  side: 32                      # the paper has 64
  drop: 1e-3
  viscosity: 0.1                # at the stress below
  stress: 2e-4
domain:
  size: [side, side, side]
  periodic: [x, y, z]
model: kinetic-scheme
fluids:
  solution:
    density: 1
    viscosity: { type: power-law, consistency: stress * (viscosity / stress)^index, index: index }
entities:
  drive: { face: x-, pressureDrop: drop }
  blocks:                       # a porosity of 0.75
    shape:
      type: union
      of:
        - { type: box, min: [0, 0, 0], max: [side / 2, side / 2, side / 2] }
        - { type: box, min: [side / 2, side / 2, side / 2], max: [side, side, side] }
    wall: {}
probes:
  flow: { type: flux, axis: x, position: side / 4 }
run: { steady: 1e-4, steps: 40 * side^2 }
output: { fields: [velocity, shearRate, solid], formats: [vtk, png] }
