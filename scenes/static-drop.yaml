description: A water drop at rest in air, five cells in radius, at a Laplace number of 500,000 (Shin and Juric 2009).
params:
  laplace: 5e5
  radius: 0.25
  tension: 1
  viscosity: sqrt(tension * 1000 * 2 * radius / laplace)
  step: 0.05
domain:
  size: [1, 1, 1]
  cells: [20, 20, 20]
model: { type: front-tracking, reconstructEvery: 10 * step }
fluids:
  air: { density: 1, viscosity: viscosity / 100 }
  water: { density: 1000, viscosity: viscosity }
interfaces:
  - { between: [air, water], tension: tension }
entities:
  drop: { shape: { type: sphere, center: [0.5, 0.5, 0.5], radius: radius }, fill: water }
probes:
  front: { type: front, entity: drop }
  energy: { type: kinetic-energy }
run: { steps: 200, dt: step }
output: { every: 20 * step, fields: [velocity, pressure], formats: [vtk] }
