name: footing
about:
  project: Warehouse
  author: Your name
  revision: A
  description: A strip footing 1 m deep in clay, checked by EN 1997-1 Annex D.3 in footing.py
variables:
  su:
    distribution: lognormal
    tests: {file: tests.csv, column: su}
    averaging: 0.25
    unit: kPa
  dead: {distribution: normal, mean: 230, cov: 10%, unit: kN/m, description: From the drawings}
  live:
    distribution: gumbel
    characteristic: 100
    quantile: 95%
    cov: 25%
    unit: kN/m
    description: The greatest in 50 years
  width: {value: 1.5, unit: m}
model:
  name: footing
  type: command
  command: [python, footing.py, template.in]
  templates: [template.in]
  outputs:
    fs: "Factor of safety"
failure: fs < 1
target_beta: {consequence_class: CC2, years: 50}
