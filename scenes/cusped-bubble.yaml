description: A bubble rising in a Maxwell fluid draws out a cusp, and the fluid behind it flows backwards (Xie, Lei and Wang 2018).
params:
  resolution: 100               # cells across; the paper has 200
  memory: 0.1 s                 # at 0 the fluid is Newtonian
  radius: 3 mm
domain:
  size: [20 mm, 40 mm]
  cells: [resolution, 2 * resolution]
fluids:
  polymer: { density: 1000, viscosity: { type: maxwell, polymer: 0.875 Pa s, relaxationTime: memory } }
  gas: { density: 100, viscosity: 0.015 Pa s }
interfaces:
  - { between: [polymer, gas], tension: 10 mN/m }
gravity: [0, -9.8]
entities:
  bubble: { shape: { type: sphere, center: [10 mm, 8 mm], radius: radius }, fill: gas }
probes:
  bubble: { type: drops, fluid: gas }
run: { time: 0.4 s }
output: { every: 10 ms, fields: [fraction.gas, velocity, stress.yy], formats: [vtk, gif] }
