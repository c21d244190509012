description: Two drops touch each other on a wall (Xie, Lei and Wang). Their second case is --set green=90 --set blue=150.
params:
  green: 60 deg                 # against red; Young's law gives the angle between green and blue
  blue: 90 deg
  radius: 2.5 mm
  spacing: 0.1 mm
domain:
  size: [4 * radius, 1.68 * radius]
  spacing: spacing
  periodic: [x]
fluids:
  red: { density: 1000, viscosity: 100 mPa s }
  green: { density: 200, viscosity: 20 mPa s }
  blue: { density: 800, viscosity: 80 mPa s }
interfaces:
  - { between: [red, green], tension: 10 mN/m }
  - { between: [red, blue], tension: 10 mN/m }
  - { between: [green, blue], tension: 10 mN/m }
entities:
  floor: { face: y-, wall: { contactAngle: { green: green, blue: blue } } }
  left: { shape: { type: sphere, center: [2 * radius, 0], radius: radius }, fill: green }
  right:
    shape:
      type: intersection
      of:
        - { type: sphere, center: [2 * radius, 0], radius: radius }
        - { type: formula, inside: 2 * radius - x }
    fill: blue
probes:
  greenRed: { type: contact-angle, fluid: green, against: red }
  blueRed: { type: contact-angle, fluid: blue, against: red }
  greenBlue: { type: contact-angle, fluid: green, against: blue }
  junction: { type: junction, fluids: [red, green, blue] }
run: { time: 1.5 s }
output: { every: 30 ms, fields: [density], formats: [vtk, gif] }
