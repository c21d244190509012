description: A fluid fingers into one ten times as viscous, in the lower half of a channel (Langaas and Yeomans).
units: lattice
params:
  capillary: 1.6                # of the tip. The paper's other finger has 0.39,
  reynolds: 9.4                 # with 0.9 here,
  share: 0.64                   # and takes 0.75 of the width
  width: 64
  tip: reynolds / 3 / width
  tension: tip / 3 / capillary
  speed: share * tip
domain: { size: [6 * width, width / 2] }
model: { type: free-energy, energy: mixture }
fluids:
  thick: { density: 1, viscosity: 1 / 3 }
  thin: { density: 1, viscosity: 1 / 30 }
interfaces:
  - { between: [thick, thin], tension: tension }
entities:
  middle: { face: y+, wall: { slip: true } }
  pump: { face: x-, inlet: { velocity: [speed, 0], profile: parabolic, fluid: thin } }
  drain: { face: x+, outlet: { pressure: 0 } }
  primed: { shape: { type: formula, inside: x - width / 4 }, fill: thin }
probes:
  swept: { type: saturation }
run: { time: 5 * width / tip }
output: { every: width / tip / 10, fields: [fraction.thin], formats: [vtk, gif] }
