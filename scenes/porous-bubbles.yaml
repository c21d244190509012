description: Twelve bubbles rise through eleven blocks (Yoshino, Nakamura and Takeuchi). Their grid is --set cells=256.
params:
  eotvos: 115                   # the paper's other case is 1.15
  cells: 128
  diameter: 15/64 * 1 m         # the mean
  g: 1 m/s^2
  buoyancy: 49 kg/m^3 * g
  galilei: 5.9                  # buoyancy over friction
  viscosity: sqrt(50 kg/m^3 * buoyancy * diameter^3) / galilei
domain:
  size: [1 m, 2 m]
  cells: [cells, 2 * cells]
  periodic: [y]
model: projection
fluids:
  liquid: { density: 50, viscosity: viscosity }
  gas: { density: 1, viscosity: viscosity / 1000 }
interfaces:
  - { between: [liquid, gas], tension: buoyancy * diameter^2 / eotvos }
gravity: [0, -g]
force: [0, 50 kg/m^3 * g]       # bears the liquid's weight along the periodic axis
entities:                       # the paper's sizes, porosity and void fraction, in an arrangement of our own
  blocks:
    wall: { contactAngle: { liquid: 0 } }
    shape:
      type: union
      of:
        - { type: box, min: [0.07, 0.409], max: [0.21, 0.591] }
        - { type: box, min: [0.31, 0.409], max: [0.45, 0.591] }
        - { type: box, min: [0.55, 0.409], max: [0.69, 0.591] }
        - { type: box, min: [0.79, 0.409], max: [0.93, 0.591] }
        - { type: box, min: [0.15, 0.909], max: [0.29, 1.091] }
        - { type: box, min: [0.43, 0.909], max: [0.57, 1.091] }
        - { type: box, min: [0.71, 0.909], max: [0.85, 1.091] }
        - { type: box, min: [0.07, 1.409], max: [0.21, 1.591] }
        - { type: box, min: [0.31, 1.409], max: [0.45, 1.591] }
        - { type: box, min: [0.55, 1.409], max: [0.69, 1.591] }
        - { type: box, min: [0.79, 1.409], max: [0.93, 1.591] }
  bubbles:
    fill: gas
    shape:
      type: union
      of:
        - { type: sphere, center: [0.18, 0.2], radius: 9/64 }
        - { type: sphere, center: [0.5, 0.2], radius: 6/64 }
        - { type: sphere, center: [0.82, 0.2], radius: 8/64 }
        - { type: sphere, center: [0.18, 0.75], radius: 7/64 }
        - { type: sphere, center: [0.5, 0.75], radius: 9/64 }
        - { type: sphere, center: [0.82, 0.75], radius: 6/64 }
        - { type: sphere, center: [0.18, 1.25], radius: 8/64 }
        - { type: sphere, center: [0.5, 1.25], radius: 7/64 }
        - { type: sphere, center: [0.82, 1.25], radius: 9/64 }
        - { type: sphere, center: [0.18, 1.8], radius: 6/64 }
        - { type: sphere, center: [0.5, 1.8], radius: 8/64 }
        - { type: sphere, center: [0.82, 1.8], radius: 7/64 }
probes:
  bubbles: { type: drops, fluid: gas }
run: { time: 10 s }
output: { every: 0.2 s, fields: [fraction.gas, velocity], formats: [vtk, gif] }
