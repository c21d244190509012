description: Flow past a cylinder in a channel (Schäfer and Turek 1996). A peak of 0.3 m/s is steady; 1.5 m/s sheds vortices.
params:
  peak: 1.5 m/s
  resolution: 20                # cells across the cylinder; a multiple of 10
  duration: 10 s
  diameter: 0.1 m
domain:
  size: [2.2 m, 0.41 m]
  spacing: diameter / resolution
fluids:
  fluid: { density: 1, viscosity: 1e-3 }
entities:
  # A gentle start keeps sound waves out of the channel.
  inflow: { face: x-, inlet: { velocity: [2 / 3 * peak * tanh(t * peak / 0.8 m)^2, 0], profile: parabolic } }
  outflow: { face: x+, outlet: {} }
  cylinder: { shape: { type: sphere, center: [0.2 m, 0.2 m], radius: diameter / 2 }, wall: {} }
probes:
  load: { type: force, entity: cylinder }
run: { time: duration }
output: { every: duration / 100, probesEvery: duration / 1000, fields: [velocity, pressure], formats: [vtk, gif] }
