description: A van der Waals fluid at 0.9 of its critical temperature separates into liquid and vapour (Seta and others, in their units).
params:
  cells: 128
  mean: 3.33335
domain:
  size: [cells / 2, cells / 2]
  spacing: 0.5
  periodic: [x, y]
model: { type: thermal-van-der-waals, gasConstant: 1 }
fluids:
  vapor: { density: 1.49, viscosity: 0.144 * 1.49 }
  liquid: { density: 5.801, viscosity: 0.144 * 5.801 }
interfaces:
  - { between: [vapor, liquid], tension: 0.24 }
entities:
  start:
    temperature: 0.9
    density: mean * (0.95 + 0.1 * (1e4 * sin(17 * x + 59 * y) % 1))     # ±5% of noise
probes:
  drops: { type: drops, fluid: liquid }
run: { time: 1280 }
output: { every: 40, fields: [density, temperature], formats: [vtk, gif] }
