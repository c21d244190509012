description: A disc 32 cells wide is carried 50 diameters along each axis, and keeps its shape (Takada, Matsumoto and Matsumoto).
units: lattice
params:
  speed: 0.01
  diameter: 32
  laps: 50
domain:
  size: [64, 64]
  periodic: [x, y]
model: transport                # or { type: transport, equation: cahn-hilliard, scheme: finite-volume, orders: 6 }
fluids:
  outside: { density: 1, viscosity: 0.1 }
  inside: { density: 1, viscosity: 0.1 }
entities:
  stream: { velocity: [speed, speed] }
  disc: { shape: { type: sphere, center: [32, 32], radius: diameter / 2 }, fill: inside }
probes:
  disc: { type: drops, fluid: inside }
run: { time: laps * diameter / speed }
output: { every: 10 * diameter / speed, fields: [fraction.inside], formats: [vtk, png] }
