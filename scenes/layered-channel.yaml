description: A force on the core of a channel drags along layers a twentieth as dense (Xie and others).
params:
  half: 100 mm
  push: 15 Pa/m
  kinematic: 0.01667 m^2/s
  cells: 200
domain:
  size: [2 * half, 4 * half / cells]
  cells: [cells, 2]
  periodic: [y]
model: cahn-hilliard
fluids:
  light: { density: 50, viscosity: 50 kg/m^3 * kinematic }
  heavy: { density: 1000, viscosity: 1000 kg/m^3 * kinematic }
interfaces:
  - { between: [light, heavy], tension: 30 mN/m }
force: [0, 'abs(x - half) < half / 2 ? push : 0']
entities:
  core: { shape: { type: formula, inside: abs(x - half) - half / 2 }, fill: heavy }
  headStart:
    velocity: [0, '40 mm/s * min(1, 2 - 2 * abs(x - half) / half)']
probes:
  middle: { type: point, position: [half, 0] }
run: { time: 9 s }
output: { every: 3 s, fields: [velocity, fraction.heavy], formats: [vtk, png] }
