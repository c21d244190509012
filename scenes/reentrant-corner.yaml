description: A shear-thinning fluid flows past a cavity, and is sheared hardest at its two corners (Yoshino and others 2007).
units: lattice
params:
  index: 0.5
  side: 80                      # as in the paper
  viscosity: 0.02               # at the stress on the channel's wall
  wallStress: 0.004 / side
domain:
  size: [side, side]
  periodic: [x]
model: kinetic-scheme
fluids:
  solution:
    density: 1
    viscosity: { type: power-law, consistency: wallStress * (viscosity / wallStress)^index, index: index }
entities:
  drive: { face: x-, pressureDrop: 5 * wallStress }
  step: { shape: { type: box, min: [-side / 4, 0.4 * side], max: [side / 4, 2 * side] }, wall: {} }
probes:
  flow: { type: flux, axis: x, position: 0 }
  eddy: { type: point, position: [side / 2, 0.8 * side] }
run: { steady: 1e-5, steps: 20 * side^2 }
output: { fields: [velocity, shearRate, viscosity], formats: [vtk, png] }
