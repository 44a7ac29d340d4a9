# A cantilever wall 6 m high. With no `failure`, the study learns fs as a response surface.
name: retaining-wall
variables:
  phi:   {distribution: lognormal, mean: 20, sd: 8, upper: 50, unit: deg}   # friction angle
  c:     {distribution: lognormal, mean: 20, sd: 5, unit: kPa}              # cohesion below the base
  gamma: 18                                                                 # unit weight, kN/m3
  noise: 0.1                                                                # sd, added to fs
model: {name: retaining-wall, type: python, function: "model.py:evaluate"}
method: auto   # or bayesian
accuracy: 0.2  # the leave-one-out error, as a share of the sd of fs
max_evaluations: 100
seed: 1
