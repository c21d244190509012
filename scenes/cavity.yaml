description: The lid-driven cavity of Ghia, Ghia and Shin (1982).
units: lattice
params: { reynolds: 1000, side: 128, speed: 0.08 }
domain:
  size: [side, side]
fluids:
  water: { density: 1, viscosity: speed * side / reynolds }
entities:
  lid: { face: y+, wall: { velocity: [speed, 0] } }
probes:
  middle: { type: line, from: [side / 2, 0], to: [side / 2, side], fields: [velocity] }
  energy: { type: kinetic-energy }
run: { time: 60 * side / speed }
output: { every: 2 * side / speed, fields: [velocity], formats: [vtk, gif] }
