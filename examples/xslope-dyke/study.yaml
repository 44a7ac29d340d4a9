# A river dyke 5 m high on 4 m of soft clay, by finite elements with strength reduction.
# It needs the program xslope: pip install "xslope>=1.1.1,<2"
name: xslope-dyke
variables:
  c_dyke:     {distribution: lognormal, mean: 8, cov: 0.3, unit: kPa}       # effective cohesion
  phi_dyke:   {distribution: lognormal, mean: 28, cov: 0.08, unit: deg}     # friction angle
  gamma_dyke: {distribution: normal, mean: 18, cov: 0.05, unit: kN/m3}      # unit weight
  su_clay:    {distribution: lognormal, mean: 30, cov: 0.2, unit: kPa}      # undrained strength
  river:      {distribution: gumbel, mean: 3.5, sd: 0.3, upper: 5, unit: m} # flood, above the toe
  traffic:    {distribution: gumbel, mean: 13, cov: 0.25, unit: kPa}        # on the crest
  tolerance: 0.02       # a node's unbalanced force, as a share of its weight
  max_iterations: 1000  # in each trial
model:
  name: xslope-dyke
  type: python
  function: "model.py:evaluate"
  keep_alive: true      # xslope is imported once, and not for every run
  timeout: 600
failure: fs < 1
accuracy: 0.1
max_evaluations: 200
seed: 1
