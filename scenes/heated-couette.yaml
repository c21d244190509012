description: Friction heats a fluid between a cold wall and a warm one that slides (Seta and others, in their units).
precision: f64
params:
  brinkman: 5                   # μ U² / (k ΔT), where the conductivity k is 2 μ times the gas constant
  speed: 0.2
  phase: 5.801                  # the liquid's density; the vapour has 1.49
  warmer: speed^2 / (2 * brinkman)
domain:
  size: [2, 16]
  cells: [4, 32]
  periodic: [x]
model: { type: thermal-van-der-waals, gasConstant: 1 }
fluids:
  liquid: { density: 5.801, viscosity: 0.144 * 5.801 }
  vapor: { density: 1.49, viscosity: 0.144 * 1.49 }
interfaces:
  - { between: [liquid, vapor], tension: 0.24 }
entities:
  start: { density: phase, temperature: 0.9 }
  floor: { face: y-, wall: { temperature: 0.9 } }
  lid: { face: y+, wall: { temperature: 0.9 + warmer, velocity: [speed, 0] } }
probes:
  profile: { type: line, from: [1, 0], to: [1, 16], fields: [temperature, velocity] }
run: { time: 2500 }
output: { every: 250, fields: [temperature, velocity], formats: [vtk] }
