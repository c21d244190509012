description: A bubble rises against a block (Yoshino, Nakamura and Takeuchi). Their grid is --set cells=256.
params:
  eotvos: 92                    # at 0.92 the bubble comes to rest under the block
  cells: 128
  diameter: 0.23 m
  g: 1 m/s^2
  buoyancy: 49 kg/m^3 * g
  galilei: 4.7                  # buoyancy over friction, the same in the paper's first and last case
  viscosity: sqrt(50 kg/m^3 * buoyancy * diameter^3) / galilei
domain:
  size: [1 m, 1 m]
  cells: [cells, cells]
  periodic: [y]
model: projection
fluids:
  liquid: { density: 50, viscosity: viscosity }
  gas: { density: 1, viscosity: viscosity / 1000 }
interfaces:
  - { between: [liquid, gas], tension: buoyancy * diameter^2 / eotvos }
gravity: [0, -g]
force: [0, 50 kg/m^3 * g]       # bears the liquid's weight along the periodic axis
entities:
  block: { shape: { type: box, min: [0.425, 0.5], max: [0.575, 0.85] }, wall: { contactAngle: { liquid: 0 } } }
  bubble: { shape: { type: sphere, center: [0.5, 0.23], radius: diameter / 2 }, fill: gas }
probes:
  bubble: { type: drops, fluid: gas }
run: { time: 10 s }
output: { every: 0.2 s, fields: [fraction.gas, velocity], formats: [vtk, gif] }
