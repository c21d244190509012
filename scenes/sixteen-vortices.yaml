description: Sixteen vortices draw a circle into filaments across periodic faces, and back (Smolarkiewicz 1982).
params: { cells: 128, period: 2 }
domain:
  size: [1, 1]
  cells: [cells, cells]
  periodic: [x, y]
fluids:
  water: { density: 1000, viscosity: 1e-3 }
entities:
  circle:
    shape: { type: sphere, center: [0.5, 0.5], radius: 0.15 }
    front:
      velocity:
        - -sin(4 * pi * (x + 0.5)) * sin(4 * pi * (y + 0.5)) * cos(pi * t / period)
        - -cos(4 * pi * (x + 0.5)) * cos(4 * pi * (y + 0.5)) * cos(pi * t / period)
      subdivisions: 4
probes:
  front: { type: front, entity: circle }
run: { time: period, dt: 0.5 / cells }
output: { every: period / 32, fields: [points.circle], formats: [vtk] }
