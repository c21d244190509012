description: Two layers of different viscosity between a resting and a sliding wall (Langaas and Yeomans).
units: lattice
params:
  width: 128
  speed: 0.0945
  resting: 0.05                 # the viscosity beside each wall
  sliding: 0.5
domain: { size: [width, 4], periodic: [y] }
model: { type: free-energy, energy: mixture }
fluids:
  inner: { density: 1, viscosity: resting }
  outer: { density: 1, viscosity: sliding }
interfaces:
  - { between: [inner, outer], tension: 0.02 }
entities:
  belt: { face: x+, wall: { velocity: [0, speed] } }
  layer: { shape: { type: formula, inside: width / 2 - x }, fill: outer }
probes:
  middle: { type: point, position: [width / 2, 2] }
run: { steps: 100000 }
output: { every: 20000, fields: [velocity, viscosity], formats: [vtk, png] }
