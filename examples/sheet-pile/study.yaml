# A road cutting in clay over till, deepened from 4 to 7 m behind an anchored sheet-pile wall.
name: sheet-pile
about:
  project: Road cutting
  description: Does the anchored sheet-pile wall yield in bending, once the cutting is deepened?
variables:
  c_clay:     {distribution: lognormal, mean: 7, cov: 0.25, unit: kPa}    # effective cohesion
  phi_clay:   {distribution: lognormal, mean: 25, cov: 0.1, unit: deg}    # friction angles
  phi_till:   {distribution: lognormal, mean: 34, cov: 0.07, unit: deg}
  gamma_clay: {distribution: normal, mean: 18.5, cov: 0.05, unit: kN/m3}  # unit weight
  k_clay:     {distribution: lognormal, mean: 5, cov: 0.3, unit: MN/m3}   # subgrade moduli
  k_till:     {distribution: lognormal, mean: 25, cov: 0.3, unit: MN/m3}
  k_anchor:   {distribution: lognormal, mean: 10, cov: 0.15, unit: MN/m/m}
  depth:      {distribution: normal, mean: 7, sd: 0.15, unit: m}          # as dug
  high_water: {distribution: normal, mean: 3.5, sd: 0.4, unit: m}         # below the ground
  traffic:    {distribution: gumbel, mean: 15, cov: 0.2, unit: kPa}
  tolerance: 0.015      # unbalanced forces, as a share of the earth's thrust
  max_iterations: 30    # in each stage
model: {name: sheet-pile, type: python, function: "model.py:evaluate"}
outputs:
  moment: {unit: kNm/m, description: the greatest bending moment in the last stage}
failure: moment > 470   # first yield, at 2000 cm3/m and 235 MPa
target_beta: {consequence_class: CC2, years: 50}
accuracy: 0.2
max_evaluations: 200
seed: 1
