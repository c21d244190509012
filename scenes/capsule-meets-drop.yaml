description: A capsule is thrown at a resting drop in a periodic box, and hands it some of its momentum.
units: lattice
params: { speed: 0.06, radius: 14 }
domain: { size: [160, 96], periodic: [x, y] }
fluids:
  oil: { density: 1, viscosity: 0.01 }
  water: { density: 1, viscosity: 0.01 }
interfaces:
  - { between: [oil, water], tension: 0.005 }
entities:
  capsule:
    shape: { type: sphere, center: [40, 48], radius: radius }
    membrane: { stretching: 0.05, bending: 0.05, prestretch: 1.1 }
    velocity: [speed, 0]
  drop: { shape: { type: sphere, center: [78, 48], radius: radius }, fill: water }
probes:
  capsule: { type: membrane, entity: capsule }
  drop: { type: drops, fluid: water }
run: { steps: 4000 }
output: { every: 100, fields: [fraction.water, velocity], formats: [vtk, gif] }
