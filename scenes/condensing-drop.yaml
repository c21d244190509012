description: Vapour condenses on a drop on a cold floor. The fluid is near to carbon dioxide.
params:
  cold: 262 K
  warm: 274 K
  angle: 70 deg
domain:
  size: [192 nm, 96 nm]
  spacing: 2 nm
  periodic: [x]
fluids:
  vapor: { density: 200, viscosity: 0.02 mPa s }
  liquid: { density: 780, viscosity: 0.07 mPa s }
interfaces:
  - { between: [vapor, liquid], tension: 4 mN/m }
entities:
  start: { temperature: warm }
  drop: { shape: { type: sphere, center: [96 nm, 0], radius: 40 nm }, fill: liquid }
  floor: { face: y-, wall: { temperature: cold, contactAngle: { liquid: angle } } }
  lid: { face: y+, wall: { temperature: warm } }
probes:
  drop: { type: drops, fluid: liquid }
  angle: { type: contact-angle, fluid: liquid }
run: { time: 60 ns }
output: { every: 2 ns, fields: [density, temperature], formats: [vtk, gif] }
