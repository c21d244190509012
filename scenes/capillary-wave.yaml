description: Half of a standing wave between two viscous fluids (Langaas and Yeomans).
units: lattice
params:
  wavelength: 128
  amplitude: wavelength / 50
  viscosity: 0.2 / 3
  tension: 0.04
domain: { size: [wavelength / 2, 1.5 * wavelength] }
model: { type: free-energy, energy: mixture }
fluids:
  upper: { density: 1, viscosity: viscosity }
  lower: { density: 1, viscosity: viscosity }
interfaces:
  - { between: [upper, lower], tension: tension }
entities:
  left: { face: x-, wall: { slip: true } }
  right: { face: x+, wall: { slip: true } }
  wave:
    shape: { type: formula, inside: y - 0.75 * wavelength - amplitude * cos(2 * pi * x / wavelength) }
    fill: lower
probes:
  energy: { type: kinetic-energy }
run: { steps: 12000 }
output: { every: 200, fields: [fraction.lower, velocity], formats: [vtk, gif] }
