description: Under a growing weight a drop bulges over an edge, and at last spills down the side (Takada and others).
params:
  side: 90 deg                  # the contact angle under the edge; the top has 90°
  radius: 64 um
  tension: 30 mN/m
  ramp: 1.2 ms                  # the time in which the Eötvös number, Δρ g R² / σ, grows by 1
  eotvos: 10                    # its last value
domain:
  size: [2 * radius, 2.25 * radius]
  cells: [64, 72]
model: conservative-level-set
fluids:
  oil: { density: 1000, viscosity: 5 mPa s }
  water: { density: 1200, viscosity: 5 mPa s }
interfaces:
  - { between: [oil, water], tension: tension }
gravity: [0, '-min(t / ramp, eotvos) * tension / (200 kg/m^3 * radius^2)']
entities:
  drop: { shape: { type: sphere, center: [0, 0.875 * radius], radius: radius }, fill: water }
  block:
    shape: { type: box, min: [-radius, -radius], max: [radius, 0.875 * radius] }
    wall: { contactAngle: { water: 'y > 0.85 * radius ? 90 deg : side' } }
probes:
  drop: { type: drops, fluid: water }
  below: { type: point, position: [1.02 * radius, 0.4 * radius], fields: [fraction.water] }
run: { time: eotvos * ramp, dt: 0.1 us }
output: { every: ramp / 4, fields: [fraction.water], formats: [gif] }
