description: A capsule in shear carries a drop of oil round inside it.
params: { speed: 60 mm/s }
domain: { size: [400 um, 200 um], cells: [192, 96], periodic: [x] }
fluids:
  water: { density: 1000, viscosity: 5 mPa s }
  oil: { density: 950, viscosity: 10 mPa s }
interfaces:
  - { between: [water, oil], tension: 2 mN/m }
entities:
  lid: { face: y+, wall: { velocity: [speed, 0] } }
  floor: { face: y-, wall: { velocity: [-speed, 0] } }
  shear: { velocity: [speed * (y / 100 um - 1), 0] }
  capsule:
    shape: { type: sphere, center: [200 um, 100 um], radius: 50 um }
    membrane: { stretching: 6 mN/m, bending: 1e-14 J, prestretch: 1.05 }
  drop: { shape: { type: sphere, center: [210 um, 100 um], radius: 20 um }, fill: oil }
probes:
  capsule: { type: membrane, entity: capsule }
  drop: { type: drops, fluid: oil }
run: { time: 10 ms }
output: { every: 0.25 ms, fields: [fraction.oil], formats: [vtk, gif] }
