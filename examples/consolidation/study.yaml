# A clay layer under a wide load. With no `failure`, the study learns its settlement as a surface.
name: consolidation
variables:
  k:         {distribution: lognormal, mean: 1e-8, sd: 1e-8, unit: m/s}     # hydraulic conductivity
  E:         {distribution: lognormal, mean: 15000, sd: 1000, unit: kPa}    # Young's modulus
  nu:        0.3
  thickness: 10     # m, drained at the top and the bottom
  load:      100    # kPa
  days:      5
model: {name: consolidation, type: python, function: "model.py:evaluate"}
method: auto    # or bayesian
accuracy: 0.02  # the leave-one-out error, as a share of the settlement's sd
max_evaluations: 100
seed: 1
