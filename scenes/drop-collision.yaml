description: Two drops meet head-on in a gas (Miyatsu, Yoshino and Suzuki). Their case is --set diameter=40 --set speed=0.01.
units: lattice
params:
  weber: 100
  capillary: 0.5
  diameter: 24
  speed: 0.02                   # relative
  liquidDensity: 941.6
  tension: liquidDensity * diameter * speed^2 / weber
  liquidViscosity: capillary * tension / speed
  middle: 1.5 * diameter
domain:
  size: [5 * diameter, 3 * diameter, 3 * diameter]
  periodic: [x, y, z]
model: allen-cahn
fluids:
  gas: { density: 1, viscosity: liquidViscosity / 333.3 }
  liquid: { density: liquidDensity, viscosity: liquidViscosity }
interfaces:
  - { between: [gas, liquid], tension: tension }
entities:
  left:
    shape: { type: sphere, center: [1.875 * diameter, middle, middle], radius: diameter / 2 }
    fill: liquid
    velocity: [speed / 2, 0, 0]
  right:
    shape: { type: sphere, center: [3.125 * diameter, middle, middle], radius: diameter / 2 }
    fill: liquid
    velocity: [-speed / 2, 0, 0]
probes:
  drops: { type: drops, fluid: liquid }
run: { time: 10 * diameter / speed }
output: { every: 0.25 * diameter / speed, fields: [fraction.liquid], formats: [vtk, gif] }
