description: A liquid thread, two wavelengths long, pinches off into drops (Rayleigh 1878).
units: lattice
params: { radius: 5, wavelength: 9 * radius, side: 5 * radius }
domain:
  size: [2 * wavelength, side, side]
  periodic: [x]
model: front-tracking
fluids:
  air: { density: 1, viscosity: 0.03 }
  liquid: { density: 20, viscosity: 1.5 }
interfaces:
  - { between: [air, liquid], tension: 1 }
entities:
  thread:
    shape:
      type: formula
      inside: sqrt((y - side / 2)^2 + (z - side / 2)^2) - radius * (1 - 0.2 * cos(2 * pi * x / wavelength))
    fill: liquid
probes:
  front: { type: front, entity: thread }
  drops: { type: drops, fluid: liquid }
run: { steps: 400 }
output: { every: 25, fields: [fraction.liquid], formats: [vtk, gif] }
