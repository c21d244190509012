description: A drop of water in oil, sheared between two sliding walls. A scene to start your own from.
units: si
params:
  speed: 40 mm/s
  radius: 0.3 mm
domain:
  size: [4 mm, 2 mm]
  cells: [160, 80]              # or "spacing: 25 um"
  periodic: [x]                 # other faces are resting walls unless an entity claims them
model: auto                     # "meniscus check" says which it chose, and why
fluids:
  oil: { density: 930, viscosity: 240 mPa s }
  water: { density: 1000, viscosity: 100 cP }
interfaces:
  - { between: [oil, water], tension: 15 mN/m }
# gravity: [0, -9.81 m/s^2]
entities:
  lid: { face: y+, wall: { velocity: [speed, 0] } }
  floor: { face: y-, wall: { velocity: [-speed, 0] } }
  drop: { shape: { type: sphere, center: [2 mm, 1 mm], radius: radius }, fill: water }
  # post: { shape: { type: sphere, center: [1 mm, 1 mm], radius: 0.2 mm }, wall: { contactAngle: { water: 120 } } }
  # part: { shape: { type: stl, file: part.stl, scale: 1 mm }, wall: {} }
probes:
  shape: { type: drops, fluid: water }
  # centre: { type: point, position: [2 mm, 1 mm] }
run: { time: 30 ms }            # or "steps", or "steady: 1e-6"
output:
  every: 1 ms
  fields: [fraction.water, velocity]
  formats: [vtk, gif]           # also npy, png and csv
