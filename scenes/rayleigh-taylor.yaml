description: Half a wave of a fluid that falls into one a third as dense (Chiappini and others).
units: lattice
params:
  reynolds: 256                 # or 2048
  width: 128
  amplitude: width / 10
  speed: 0.04
  g: speed^2 / width
  kinematic: speed * width / reynolds
  tension: 1e-4 * g * width^2
  duration: 5 * width / speed
domain: { size: [width / 2, 4 * width] }
model: lee-binary
fluids:
  heavy: { density: 1, viscosity: kinematic }
  light: { density: 1 / 3, viscosity: kinematic / 3 }
interfaces:
  - { between: [heavy, light], tension: tension }
gravity: [0, -g]
entities:
  left: { face: x-, wall: { slip: true } }
  right: { face: x+, wall: { slip: true } }
  floor: { face: y-, wall: { slip: true } }
  lid: { face: y+, wall: { slip: true } }
  below: { shape: { type: formula, inside: y - 2 * width - amplitude * cos(2 * pi * x / width) }, fill: light }
probes:
  mass: { type: mass }
run: { time: duration }
output: { every: duration / 50, fields: [fraction.heavy], formats: [vtk, gif] }
