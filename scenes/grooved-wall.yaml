description: A stream at Ca 0.00253 pushes a drop over grooves; the wide ones catch it (Takada and others). Half of the channel is run.
params:
  groove: 20 um                 # and as much between two grooves; try 40 um
  depth: 20 um
  radius: 80 um
  speed: 83.1 mm/s
  start: 160 um
  width: 200 um                 # the paper's 42 × 32 cells, less a layer of wall all round
  height: 150 um
domain:
  size: [640 um, width / 2, height]
  spacing: 5 um
model: { type: conservative-level-set, lattice: D3Q15 }
fluids:
  oil: { density: 998.2, viscosity: 1 mPa s }
  water: { density: 998.2, viscosity: 1 mPa s }
interfaces:
  - { between: [oil, water], tension: 32.8 mN/m }
entities:
  drop:
    shape:
      type: intersection
      of:
        - { type: sphere, center: [start, 0, depth], radius: radius }
        - { type: box, min: [0, -radius, depth], max: [2 * start, radius, 2 * radius] }
    fill: water
  middle: { face: y-, wall: { slip: true } }
  side: { face: y+, wall: { contactAngle: { water: 113 } } }
  floor: { face: z-, wall: { contactAngle: { water: 113 } } }
  roof: { face: z+, wall: { contactAngle: { water: 180 } } }
  ridges:
    shape: { type: formula, inside: 'max(z - depth, groove / 2 - abs((x + groove / 2) % (2 * groove) - groove))' }
    wall: { contactAngle: { water: 113 } }
  feed: { face: x-, inlet: { velocity: [speed, 0, 0] } }
  drain: { face: x+, outlet: { pressure: 0 } }
probes:
  drop: { type: drops, fluid: water }
run: { time: 8 ms, dt: 0.5 us }
output: { every: 0.4 ms, fields: [fraction.water, solid], formats: [vtk] }
