description: An air bubble rises through water and bursts at the surface.
params:
  radius: 1.5 mm
domain:
  size: [8 mm, 16 mm]
  cells: [64, 128]
fluids:
  water: { density: 998, viscosity: 1 mPa s }
  air: { density: 1.2, viscosity: 0.018 mPa s }
interfaces:
  - { between: [water, air], tension: 72 mN/m }
gravity: [0, -9.81]
entities:
  sky: { shape: { type: box, min: [0, 11 mm], max: [8 mm, 16 mm] }, fill: air }
  bubble: { shape: { type: sphere, center: [4 mm, 3 mm], radius: radius }, fill: air }
probes:
  air: { type: drops, fluid: air }
run: { time: 0.12 s }
output: { every: 2 ms, fields: [fraction.air, velocity], formats: [vtk, gif] }
