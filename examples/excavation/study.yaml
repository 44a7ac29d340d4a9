# A trench 5 m deep in dry sand, behind a cantilever sheet-pile wall that is watched while digging.
name: excavation
fields:
  gamma:   # unit weight, kN/m3
    distribution: normal
    mean: 19
    cov: 0.05
    kernel: exponential
    lengths: [20, 5]   # m: across the wall, and downwards
    grid: {size: [30, 15], cells: [12, 12]}
  E:       # Young's modulus, MPa
    distribution: lognormal
    mean: 125
    cov: 0.25
    kernel: exponential
    lengths: [20, 5]
    grid: {size: [30, 15], cells: [12, 12]}
  phi:     # friction angle, degrees
    distribution: beta
    mean: 35
    cov: 0.1
    lower: 0
    upper: 45
    kernel: exponential
    lengths: [20, 5]
    grid: {size: [30, 15], cells: [12, 12]}
model: {name: cantilever, type: python, function: "model.py:evaluate"}
failure: final > 100   # mm, at the top of the wall
observations:
  - {output: early, value: 5, sd: 1}   # mm, with 2.5 m dug
accuracy: 0.1
seed: 1
