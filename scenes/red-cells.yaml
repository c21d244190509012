description: Six red blood cells in a tube 20 µm wide, with a cytoplasm five times as viscous as the plasma.
params: { radius: 3.9 um, gradient: 1e6 Pa/m }
domain: { size: [30 um, 21 um, 21 um], spacing: 0.5 um, periodic: [x] }
fluids:
  plasma: { density: 1025, viscosity: 1.2 mPa s }
force: [gradient, 0, 0]
entities:
  tube:
    shape: { type: formula, inside: (10 um)^2 - (y - 10.5 um)^2 - (z - 10.5 um)^2 }
    wall: {}
  a:
    shape: { type: red-cell, center: [2.5 um, 10.5 um, 10.5 um], radius: radius, axis: [1, 0, 0] }
    membrane: &cell
      law: skalak
      stretching: 2e-5 N/m
      dilation: 10
      area: 5e-4 N/m
      bending: 2e-19 J
      restCurvature: initial
      viscosity: 6 mPa s
  b: { shape: { type: red-cell, center: [7.5 um, 14 um, 11 um], radius: radius, axis: [3, 1, 0] }, membrane: *cell }
  c: { shape: { type: red-cell, center: [12.5 um, 7 um, 9 um], radius: radius, axis: [3, 0, 1] }, membrane: *cell }
  d: { shape: { type: red-cell, center: [17.5 um, 11 um, 14 um], radius: radius, axis: [3, -1, 0] }, membrane: *cell }
  e: { shape: { type: red-cell, center: [22.5 um, 12 um, 7 um], radius: radius, axis: [3, 0, -1] }, membrane: *cell }
  f: { shape: { type: red-cell, center: [27.5 um, 7 um, 12 um], radius: radius, axis: [1, 0, 0] }, membrane: *cell }
probes:
  cells: { type: membrane }
  flow: { type: flux, axis: x, position: 0 }
run: { time: 1 ms }
output: { every: 0.05 ms, fields: [velocity, viscosity], formats: [vtk, gif] }
