description: Two streams of oil pinch a stream of water into drops (Wu, Tsutahara and Tajiri).
params:
  capillary: 0.0042             # of the water at its inlet
  tension: 30 mN/m
  waterViscosity: 10.74 mPa s
  waterSpeed: capillary * tension / waterViscosity
  width: 200 um
  length: 7 * width             # the paper's is 15 widths
  spacing: 10 um
  duration: 4.5 * width / waterSpeed
domain:
  size: [length, 2 * width, width / 2]
  spacing: spacing
fluids:
  oil: { density: 930, viscosity: 24.41 mPa s }
  water: { density: 1030, viscosity: waterViscosity }
interfaces:
  - { between: [oil, water], tension: tension }
entities:
  chip:
    shape:
      type: difference
      of:
        - { type: box, min: [-width, -width, -width], max: [2 * length, 3 * width, width] }
        - { type: box, min: [-2 * width, width / 2, -2 * width], max: [3 * length, 1.5 * width, 2 * width] }
        - { type: box, min: [width, -2 * width, -2 * width], max: [1.5 * width, 4 * width, 2 * width] }
    wall: { contactAngle: { water: 180 } }
  floor: { face: z-, wall: { contactAngle: { water: 180 } } }
  lid: { face: z+, wall: { contactAngle: { water: 180 } } }
  waterInlet: { face: x-, inlet: { velocity: [waterSpeed, 0, 0], profile: parabolic, fluid: water } }
  lowerInlet: { face: y-, inlet: { velocity: [0, 3 * waterSpeed, 0], profile: parabolic } }
  upperInlet: { face: y+, inlet: { velocity: [0, -3 * waterSpeed, 0], profile: parabolic } }
  exit: { face: x+, outlet: {} }
  primed: { shape: { type: box, min: [-width, 0, -width], max: [width, 2 * width, width] }, fill: water }
probes:
  drops: { type: drops, fluid: water }
  outflow: { type: flux, axis: x, position: length - width }
run: { time: duration }
output: { every: duration / 60, probesEvery: duration / 400, fields: [fraction.water], formats: [vtk, gif] }
