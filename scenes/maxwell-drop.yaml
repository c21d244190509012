description: A drop sheared in a Maxwell fluid tilts further towards the flow than in a Newtonian one (Yoshino, Toriumi and Arai 2008).
units: lattice
params:
  elasticity: 1.2               # the paper's P: the normal stress over the capillary pressure, over Ca²
  capillary: 0.26
  radius: 12                    # as in the paper
  viscosity: 0.3
  solventShare: 0.5
  shearRate: 0.25 * viscosity / radius^2
  speed: shearRate * 8 / 3 * radius
  memory: elasticity * capillary / (1 - solventShare) / shearRate
domain:
  size: [32 / 3 * radius, 16 / 3 * radius]
  periodic: [x]
fluids:
  polymer:
    density: 1.1
    viscosity: { type: maxwell, polymer: (1 - solventShare) * viscosity, solvent: solventShare * viscosity, relaxationTime: memory }
  oil: { density: 1, viscosity: viscosity / 3 }
interfaces:
  - { between: [polymer, oil], tension: viscosity * shearRate * radius / capillary }
entities:
  lid: { face: y+, wall: { velocity: [speed, 0] } }
  floor: { face: y-, wall: { velocity: [-speed, 0] } }
  drop: { shape: { type: sphere, center: [16 / 3 * radius, 8 / 3 * radius], radius: radius }, fill: oil }
probes:
  shape: { type: drops, fluid: oil }
run: { time: 8 / shearRate }
output: { every: 0.2 / shearRate, fields: [fraction.oil, stress.xx], formats: [vtk, gif] }
