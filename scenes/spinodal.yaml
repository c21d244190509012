description: A mixture, quenched below its critical temperature, separates and coarsens.
units: lattice
params:
  side: 256
domain: { size: [side, side], periodic: [x, y] }
model: { type: free-energy, quench: { fraction: 0.5, noise: 0.01 } }
fluids:
  oil: { density: 1, viscosity: 0.05 }
  water: { density: 1, viscosity: 0.05 }
interfaces:
  - { between: [oil, water], tension: 0.003 }
probes:
  domains: { type: drops, fluid: water }
  energy: { type: kinetic-energy }
run: { steps: 20000 }
output: { every: 400, fields: [fraction.water], formats: [vtk, gif] }
