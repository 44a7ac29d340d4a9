# A steel pile 3 m wide and 18 m deep, pushed sideways in clay whose strength varies with depth.
name: monopile
variables:
  load:   655   # kN, horizontal
  height: 30    # m above the seabed
fields:
  su:           # undrained strength, kPa
    distribution: lognormal
    mean: 50
    cov: 0.1
    kernel: squared_exponential
    lengths: [2]
    grid: {size: [18], cells: [36]}
    terms: 16
model: {name: monopile, type: python, function: "model.py:evaluate"}
failure: rotation > 0.5   # degrees, at the seabed
accuracy: 0.1
seed: 1
