description: The rising bubble of Shin and Juric (2009). With diameter and viscosity 1, its speed is its Reynolds number.
params:
  cells: 32
  galileo: 29.23                # sqrt(g d³) / ν, which the paper calls its Reynolds number
  eotvos: 1.95                  # ρ g d² / σ, which it calls its Weber number
domain:
  size: [2, 2, 6]
  cells: [cells, cells, 3 * cells]
model: front-tracking
gravity: [0, 0, -galileo^2]
fluids:
  liquid: { density: 1, viscosity: 1 }
  gas: { density: 0.01, viscosity: 0.1 }
interfaces:
  - { between: [liquid, gas], tension: galileo^2 / eotvos }
entities:
  bubble: { shape: { type: sphere, center: [1, 1, 1], radius: 0.5 }, fill: gas }
probes:
  front: { type: front, entity: bubble }
  bubble: { type: drops, fluid: gas }
run: { time: 0.18 }
output: { every: 0.01, fields: [velocity, fraction.gas], formats: [vtk] }
