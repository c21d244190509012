description: A drop at rest, whose jump in pressure gives the tension. Change the model, or run meniscus compare.
params:
  radius: 4 mm
  outerDensity: 1000 kg/m^3          # Xie and others have 50
  kinematic: 1e-3 m^2/s
  tension: 30 mN/m
  side: 16 mm
  cells: 80
  duration: 0.1 s
domain:
  size: [side, side]
  cells: [cells, cells]
  periodic: [x, y]
model: cahn-hilliard
fluids:
  outer: { density: outerDensity, viscosity: outerDensity * kinematic }
  inner: { density: 1000, viscosity: 1000 kg/m^3 * kinematic }
interfaces:
  - { between: [outer, inner], tension: tension }
entities:
  drop: { shape: { type: sphere, center: [side / 2, side / 2], radius: radius }, fill: inner }
probes:
  inside: { type: point, position: [side / 2, side / 2] }
  outside: { type: point, position: [0, 0] }
  drop: { type: drops, fluid: inner }
run: { time: duration }
output: { every: duration / 10, fields: [pressure, fraction.inner, velocity], formats: [vtk, png] }
