description: A drop between two other liquids becomes a lens, with the angles of Neumann's triangle (Xie, Lei and Wang).
params:
  upperTension: 10 mN/m         # between the lens and the oil
  lowerTension: 14 mN/m         # between the lens and the water
  flatTension: 15 mN/m
  radius: 2.5 mm
  spacing: 0.1 mm
domain:
  size: [6 * radius, 3.2 * radius]
  spacing: spacing
  periodic: [x]
fluids:
  water: { density: 1000, viscosity: 50 mPa s }
  oil: { density: 800, viscosity: 50 mPa s }
  lens: { density: 900, viscosity: 50 mPa s }
interfaces:
  - { between: [water, oil], tension: flatTension }
  - { between: [lens, oil], tension: upperTension }
  - { between: [lens, water], tension: lowerTension }
entities:
  layer: { shape: { type: formula, inside: 1.6 * radius - y }, fill: oil }
  drop: { shape: { type: sphere, center: [3 * radius, 1.6 * radius], radius: radius }, fill: lens }
probes:
  angles: { type: junction, fluids: [lens, oil, water] }
run: { time: 0.4 s }
output: { every: 10 ms, fields: [density], formats: [vtk, gif] }
