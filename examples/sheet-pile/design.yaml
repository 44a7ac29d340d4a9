# The least embedment at which the wall of study.yaml meets its target.
name: sheet-pile-design
about:
  project: Road cutting
  description: The least embedment of an anchored sheet-pile wall that neither yields nor kicks out.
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
  max_iterations: 3000  # so many that only a wall whose toe kicks out finds no equilibrium
design:
  variables:
    embedment: {lower: 3, upper: 8, step: 0.2, unit: m, description: below the planned floor}
  minimise: embedment
model: {name: sheet-pile-embedment, type: python, function: "embedment.py:evaluate"}
outputs:
  moment: {unit: kNm/m, description: the greatest bending moment in the last stage}
failure: moment > 470
target_beta: {consequence_class: CC2, years: 50}
on_incompatible: condition   # the old bank is known to stand
on_non_converged: fail       # the toe has kicked out
accuracy: 0.2
max_evaluations: 300
seed: 1
