description: A drop on a wall settles at the wall's contact angle.
params:
  angle: 60 deg
  radius: 0.1 mm
domain:
  size: [0.6 mm, 0.22 mm]
  spacing: 4 um
  periodic: [x]
fluids:
  oil: { density: 1000, viscosity: 10 mPa s }
  water: { density: 1000, viscosity: 10 mPa s }
interfaces:
  - { between: [oil, water], tension: 30 mN/m }
entities:
  floor: { face: y-, wall: { contactAngle: { water: angle } } }
  drop: { shape: { type: sphere, center: [0.3 mm, 0], radius: radius }, fill: water }
probes:
  angle: { type: contact-angle, fluid: water }
  mass: { type: mass }
run: { time: 10 ms }
output: { every: 0.2 ms, fields: [fraction.water], formats: [vtk, gif] }
