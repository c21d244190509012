description: A vortex draws a disc out into a spiral, then turns and brings it back (Rider and Kothe 1998).
params:
  period: 4
domain:
  size: [1, 1]
  cells: [128, 128]
model: transport
fluids:
  water: { density: 1000, viscosity: 1e-3 }
  dye: { density: 1000, viscosity: 1e-3 }
entities:
  vortex:
    velocity:
      - -sin(pi * x)^2 * sin(2 * pi * y) * cos(pi * t / period)
      - sin(pi * y)^2 * sin(2 * pi * x) * cos(pi * t / period)
  disc: { shape: { type: sphere, center: [0.5, 0.75], radius: 0.15 }, fill: dye }
probes:
  disc: { type: drops, fluid: dye }
run: { time: period }
output: { every: period / 40, fields: [fraction.dye], formats: [vtk, gif] }
