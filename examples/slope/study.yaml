# A slope 5 m high at 1V:2H in one dry soil, on a firm base 5 m below the toe.
name: slope
variables:
  c:     {distribution: lognormal, mean: 9.8, sd: 3, unit: kPa}   # cohesion
  phi:   {distribution: lognormal, mean: 10, sd: 2, unit: deg}    # friction angle
  gamma: 17.64                                                    # unit weight, kN/m3
model: {name: bishop, type: python, function: "model.py:evaluate"}
failure: fs < 1
accuracy: 0.05
seed: 1
