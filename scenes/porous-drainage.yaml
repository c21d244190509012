description: Oil drives water out of a water-wet bed of grains that an image gives, and leaves some trapped.
params:
  speed: 50 mm/s
  angle: 40 deg                 # through the water: below 90, the oil has to force its way in
  distance: 0.65 mm             # how far the oil would get without the grains
  pixel: 5 um
domain:
  size: [1.4 mm, 0.7 mm]
  spacing: pixel
fluids:
  water: { density: 1000, viscosity: 10 mPa s }
  oil: { density: 1000, viscosity: 10 mPa s }
interfaces:
  - { between: [water, oil], tension: 30 mN/m }
entities:
  grains:                       # the black pixels: 240 by 140 of them, with discs placed at random
    shape: { type: image, file: porous-drainage.png, spacing: pixel, translate: [0.1 mm, 0] }
    wall: { contactAngle: { water: angle } }
  supply: { face: x-, inlet: { velocity: [speed, 0], fluid: oil } }
  exit: { face: x+, outlet: { pressure: 0 } }
  primed: { shape: { type: box, min: [-1 mm, -1 mm], max: [0.07 mm, 1 mm] }, fill: oil }
probes:
  saturation: { type: saturation }
  entry: { type: point, position: [0.03 mm, 0.35 mm], fields: [pressure] }
run: { time: distance / speed }
output: { every: 0.01 mm / speed, fields: [fraction.oil], formats: [vtk, gif] }
