description: Two bodies in a channel attract and travel on as a pair (case D of Chimura, Yoshino and Murayama, at a smaller size).
units: lattice
params:
  radius: 12
  height: 8 * radius
  length: 20 * radius
  viscosity: 0.2
  speed: viscosity / height # The Reynolds number is 1.
  sigma: 2 * radius
  # The paper's ratios. Its ε acts on each cell of a body, and this one on the whole body.
  stretching: 86 * viscosity * speed
  epsilon: 129 * viscosity * speed * sigma
domain: { size: [length, height], periodic: [x] }
fluids:
  plasma: { density: 1, viscosity: viscosity }
force: [8 * viscosity * speed / height^2, 0]
entities:
  first:
    shape: { type: sphere, center: [0.5 * length, 0.69 * height], radius: radius }
    membrane: &skin
      stretching: stretching
      bending: 2.4e-7 * stretching * radius^2
      lennardJones: { epsilon: epsilon, sigma: sigma }
  second:
    shape: { type: sphere, center: [0.65 * length, 0.31 * height], radius: radius }
    membrane: *skin
probes:
  first: { type: membrane, entity: first }
  second: { type: membrane, entity: second }
run: { time: height / speed }
output: { every: 0.025 * height / speed, fields: [velocity], formats: [vtk, gif] }
