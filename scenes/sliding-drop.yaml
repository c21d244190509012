description: Water pushes a drop of waxy oil along the roof of a channel, once the oil yields (Xie and others 2016).
params:
  yieldStress: 1.921 Pa
  index: 1                      # the paper also has 0.7 and 1.3
  resolution: 30                # cells across; the paper has 60
domain:
  size: [20 mm, 6 mm]
  spacing: 6 mm / resolution
  periodic: [x]
fluids:
  water: { density: 1000, viscosity: 1.006 mPa s }
  oil:
    density: 850
    viscosity: { type: herschel-bulkley, yieldStress: yieldStress, consistency: 0.302, index: index }
interfaces:
  - { between: [water, oil], tension: 30 mN/m }
gravity: [0, -9.806]
force: [250 Pa/m, 0]
entities:
  drop: { shape: { type: sphere, center: [5 mm, 6 mm], radius: 2.75 mm }, fill: oil }
probes:
  drop: { type: drops, fluid: oil }
run: { time: 3 s }
output: { every: 25 ms, fields: [fraction.oil, velocity, yielded], formats: [vtk, gif] }
