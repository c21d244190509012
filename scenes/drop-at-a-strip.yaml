description: A strip that repels water holds back a drop that its weight would spread (Takada and others).
params:
  strip: 150 deg                # the contact angle beyond the drop, which stands on 90°
  radius: 64 um
  tension: 30 mN/m
  eotvos: 4.6                   # Δρ g R² / σ
domain:
  size: [2 * radius, 1.25 * radius]
  cells: [64, 40]
model: conservative-level-set
fluids:
  oil: { density: 1000, viscosity: 5 mPa s }
  water: { density: 1200, viscosity: 5 mPa s }
interfaces:
  - { between: [oil, water], tension: tension }
gravity: [0, -eotvos * tension / (200 kg/m^3 * radius^2)]
entities:
  drop: { shape: { type: sphere, center: [0, 0], radius: radius }, fill: water }
  floor: { face: y-, wall: { contactAngle: { water: 'x < radius ? 90 deg : strip' } } }
probes:
  drop: { type: drops, fluid: water }
run: { time: 6 ms }
output: { every: 0.1 ms, fields: [fraction.water], formats: [gif] }
