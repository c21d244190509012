description: Two side streams cut a third into a train of drops (Li and others).
params:
  width: 200 um
  viscosity: 18 mPa s
  tension: 20 mN/m
  capillary: 0.04               # at the middle of a side stream
  side: capillary * tension / viscosity / 1.5
  duration: 8 * width / (side / 6)
domain:
  size: [8 * width, 2 * width]
  spacing: width / 24
model: free-energy
fluids:
  oil: { density: 1000, viscosity: viscosity }
  water: { density: 1000, viscosity: viscosity }
interfaces:
  - { between: [oil, water], tension: tension }
entities:
  chip:
    shape:
      type: difference
      of:
        - { type: box, min: [-width, -width], max: [9 * width, 3 * width] }
        - { type: box, min: [-2 * width, width / 2], max: [10 * width, 1.5 * width] }
        - { type: box, min: [width, -2 * width], max: [1.5 * width, 4 * width] }
    wall: { contactAngle: { water: 180 } }
  waterInlet: { face: x-, inlet: { velocity: [side / 6, 0], profile: parabolic, fluid: water } }
  lowerInlet: { face: y-, inlet: { velocity: [0, side], profile: parabolic } }
  upperInlet: { face: y+, inlet: { velocity: [0, -side], profile: parabolic } }
  exit: { face: x+, outlet: { pressure: 0 } }
  primed: { shape: { type: box, min: [-width, 0], max: [width, 2 * width] }, fill: water }
probes:
  drops: { type: drops, fluid: water }
run: { time: duration }
output: { every: duration / 80, probesEvery: duration / 800, fields: [fraction.water], formats: [vtk, gif] }
