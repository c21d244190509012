description: Water from a side channel breaks into drops in a stream of oil.
params:
  width: 100 um
  oilSpeed: 30 mm/s
  waterSpeed: 12 mm/s
domain:
  size: [12 * width, 3 * width]
  spacing: width / 20
fluids:
  oil: { density: 930, viscosity: 24 mPa s }
  water: { density: 1000, viscosity: 10 mPa s }
interfaces:
  - { between: [oil, water], tension: 30 mN/m }
entities:
  chip:
    shape:
      type: union
      of:
        - { type: box, min: [-width, width], max: [2 * width, 4 * width] }
        - { type: box, min: [3 * width, width], max: [13 * width, 4 * width] }
    wall: { contactAngle: { water: 165 } }
  floor: { face: y-, wall: { contactAngle: { water: 165 } } }
  oilInlet: { face: x-, inlet: { velocity: [oilSpeed, 0], profile: parabolic } }
  waterInlet: { face: y+, inlet: { velocity: [0, -waterSpeed], profile: parabolic, fluid: water } }
  exit: { face: x+, outlet: {} }
  primed: { shape: { type: box, min: [2 * width, width], max: [3 * width, 4 * width] }, fill: water }
probes:
  drops: { type: drops, fluid: water }
  outflow: { type: flux, axis: x, position: 11 * width }
run: { time: 60 ms }
output: { every: 0.75 ms, fields: [fraction.water], formats: [vtk, gif] }
