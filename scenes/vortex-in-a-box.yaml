description: A vortex winds a circle into a spiral, then reverses and unwinds it (Bell and others 1989).
params: { cells: 128, period: 8 }
domain:
  size: [1, 1]
  cells: [cells, cells]
fluids:
  water: { density: 1000, viscosity: 1e-3 }
entities:
  circle:
    shape: { type: sphere, center: [0.5, 0.75], radius: 0.15 }
    front:
      velocity:
        - -sin(pi * x)^2 * sin(2 * pi * y) * cos(pi * t / period)
        - sin(pi * y)^2 * sin(2 * pi * x) * cos(pi * t / period)
      reconstructEvery: 0.1
probes:
  front: { type: front, entity: circle }
run: { time: period, dt: 0.5 / cells }
output: { every: period / 32, fields: [points.circle], formats: [vtk] }
