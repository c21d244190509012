description: Two vortices stretch a sphere into a sheet thinner than a cell, and back (Enright and others 2002).
params: { cells: 100, period: 3 }
domain:
  size: [1, 1, 1]
  cells: [cells, cells, cells]
fluids:
  water: { density: 1000, viscosity: 1e-3 }
entities:
  sphere:
    shape: { type: sphere, center: [0.35, 0.35, 0.35], radius: 0.15 }
    front:
      velocity:
        - 2 * sin(pi * x)^2 * sin(2 * pi * y) * sin(2 * pi * z) * cos(pi * t / period)
        - -sin(2 * pi * x) * sin(pi * y)^2 * sin(2 * pi * z) * cos(pi * t / period)
        - -sin(2 * pi * x) * sin(2 * pi * y) * sin(pi * z)^2 * cos(pi * t / period)
probes:
  front: { type: front, entity: sphere }
run: { time: period, dt: 1 / cells }
output: { every: period / 6, fields: [points.sphere], formats: [vtk] }
