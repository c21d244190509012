description: Two drops fall through a Bingham fluid, and the upper one catches up in the pocket that they share (Xie and others 2016).
params:
  resolution: 10                # cells along the radius; the paper has 20
  height: 30                    # in radii; the paper has 60
  radius: 0.65 mm
  bingham: 0.058                # the yield stress over the drop's excess weight per area
  capillary: 1 
  weight: 350.65 kg/m^3 * 9.806 m/s^2 * radius
domain:
  size: [10 * radius, height * radius]
  spacing: radius / resolution
model: color-gradient
fluids:
  gel:
    density: 649.35
    viscosity: { type: herschel-bulkley, yieldStress: bingham * weight, consistency: 14.29 mPa s, index: 1 }
  water: { density: 1000, viscosity: 1 mPa s }
interfaces:
  - { between: [gel, water], tension: weight * radius / capillary }
gravity: [0, -9.806]
entities:
  upper: { shape: { type: sphere, center: [5 * radius, (height - 4) * radius], radius: radius }, fill: water }
  lower: { shape: { type: sphere, center: [5 * radius, (height - 8) * radius], radius: radius }, fill: water }
probes:
  drops: { type: drops, fluid: water }
run: { time: 0.4 s }
output: { every: 10 ms, fields: [yielded, fraction.water, viscosity], formats: [vtk, gif] }
