description: Zalesak's (1979) slotted disk turns once, and is rebuilt 60 times on the way.
params:
  cells: 100
  turn: pi / 314                # one revolution takes 628 s
domain:
  size: [1, 1]
  cells: [cells, cells]
fluids:
  water: { density: 1000, viscosity: 1e-3 }
entities:
  slotted:
    shape:
      type: difference
      of:
        - { type: sphere, center: [0.5, 0.75], radius: 0.15 }
        - { type: box, min: [0.475, 0.5], max: [0.525, 0.775] }
    front:
      velocity: [turn * (0.5 - y), turn * (x - 0.5)]
      reconstructEvery: 628 / 60
probes:
  front: { type: front, entity: slotted }
run: { time: 628, dt: 1 }
output: { every: 628 / 20, fields: [points.slotted], formats: [vtk] }
