description: Drops of polymer gel choke a wide pore, which turns water into the narrow one beside it (Xie, Lei and Wang 2018).
params:
  polymerRate: 1.5e-6 m^2/s     # at 0, water alone floods the pores, at the same total rate
  totalRate: 5.5e-6 m^2/s
  polymerViscosity: 50 mPa s
  modulus: 5 kPa
  spacing: 1 um                 # the paper has 0.5 um
  length: 160 um                # and 325 um
domain:
  size: [length, 42 um]
  spacing: spacing
fluids:
  water: { density: 1000, viscosity: 1 mPa s }
  oil: { density: 800, viscosity: 20 mPa s }
  polymer:
    density: 900
    viscosity: { type: maxwell, polymer: polymerViscosity, relaxationTime: polymerViscosity / modulus }
interfaces:
  - { between: [water, oil], tension: 12 mN/m }
  - { between: [water, polymer], tension: 10 mN/m }
  - { between: [oil, polymer], tension: 10 mN/m }
entities:
  rock:
    shape:
      type: difference
      of:
        - { type: box, min: [-1 um, -1 um], max: [2 * length, 45 um] }
        - { type: box, min: [-2 um, 24 um], max: [20 um, 34 um] }            # the polymer's pipe
        - { type: box, min: [10 um, -2 um], max: [20 um, 46 um] }            # the water's two
        - { type: box, min: [15 um, 23 um], max: [3 * length, 35 um] }       # the wide pore
        - { type: box, min: [40 um, 9 um], max: [48 um, 24 um] }             # the narrow one
        - { type: box, min: [40 um, 9 um], max: [length - 12 um, 17 um] }
        - { type: box, min: [length - 20 um, 9 um], max: [length - 12 um, 24 um] }
    wall: { contactAngle: { oil: 90, polymer: 160 } }
  injector: { face: x-, inlet: { flowRate: polymerRate, profile: parabolic, fluid: polymer } }
  above: { face: y+, inlet: { flowRate: (totalRate - polymerRate) / 2, profile: parabolic } }
  below: { face: y-, inlet: { flowRate: (totalRate - polymerRate) / 2, profile: parabolic } }
  well: { face: x+, outlet: { pressure: 0 } }
  reservoir: { shape: { type: box, min: [36 um, 0], max: [2 * length, 44 um] }, fill: oil }
probes:
  saturation: { type: saturation }
run: { time: 1 ms }
output: { every: 12.5 us, fields: [fraction.oil, fraction.polymer], formats: [vtk, gif] }
