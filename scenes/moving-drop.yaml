description: A drop is launched through its vapour at a Weber number of 3 (Chiappini and others 2010). Try it with lee-binary too.
units: lattice
params:
  speed: 0.0486
domain:
  size: [100, 300]
  periodic: [x, y]
model: shan-chen
fluids:
  vapor: { density: 0.33, viscosity: 0.33 / 6 }
  liquid: { density: 1.29, viscosity: 1.29 / 6 }
interfaces:
  - { between: [vapor, liquid], tension: 0.01043 }
entities:
  drop: { shape: { type: sphere, center: [50, 50], radius: 20 }, fill: liquid, velocity: [0, speed] }
probes:
  drop: { type: drops, fluid: liquid }
run: { steps: 10000 }
output: { every: 500, fields: [density, velocity], formats: [vtk, gif] }
