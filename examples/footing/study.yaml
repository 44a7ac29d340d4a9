# A strip footing 4 m wide on three elastic layers, 2, 3 and 20 m thick.
name: footing
variables:
  E1:  {distribution: lognormal, mean: 20, sd: 3, unit: MPa}                  # Young's moduli
  E2:  {distribution: lognormal, mean: 40, sd: 6, unit: MPa}
  E3:  {distribution: lognormal, mean: 60, sd: 9, unit: MPa}
  nu1: {distribution: beta, mean: 0.40, sd: 0.02, lower: 0.34, upper: 0.46}   # Poisson's ratios
  nu2: {distribution: beta, mean: 0.35, sd: 0.0175, lower: 0.30, upper: 0.40}
  nu3: {distribution: beta, mean: 0.28, sd: 0.014, lower: 0.24, upper: 0.32}
  q:   600                                                                    # pressure, kPa
model: {name: footing, type: python, function: "model.py:evaluate"}
failure: settlement > 120   # mm
accuracy: 0.05
seed: 1
