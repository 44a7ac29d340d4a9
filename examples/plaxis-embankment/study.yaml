# A piled embankment on sand over clay: table 4.3 of Navarro (2024).
# Never run with PLAXIS; see README.md.
name: embankment
variables:
  phi_sand: {distribution: lognormal, mean: 30, sd: 1.8, unit: deg}
  c_sand:   {distribution: lognormal, mean: 5, sd: 1, unit: kPa}
  E_sand:   {distribution: lognormal, mean: 50000, sd: 2500, unit: kPa}
  phi_clay: {distribution: lognormal, mean: 22.5, sd: 1.8, unit: deg}
  lambda:   {distribution: lognormal, mean: 0.15, sd: 0.02}       # compression index
  ratio:    {distribution: normal, mean: 5, sd: 0.5}              # lambda / kappa
  k_sand:   {distribution: lognormal, mean: 2e-4, sd: 1e-4, unit: m/s}
  k_clay:   {distribution: lognormal, mean: 1.5e-8, sd: 2e-8, unit: m/s}
  OCR:      {distribution: lognormal, mean: 2, sd: 0.3}
  kappa:    lambda / ratio
  M:        6 * sin(radians(phi_clay)) / (3 - sin(radians(phi_clay)))   # critical state line
model:
  name: embankment
  type: plaxis
  project: embankment.p2dx
  attach: [10000]           # or program: C:/.../Plaxis2DXInput.exe
  timeout: 3600
  materials:
    Sand:                   # Hardening Soil
      phi: phi_sand
      cRef: c_sand
      EURRef: 3 * E_sand
      E50Ref: E_sand
      EOedRef: E_sand
      PermHorizontalPrimary: 86400 * k_sand     # in m/day
      PermVertical: 86400 * k_sand
    Clay:                   # Modified Cam-Clay
      lambda: lambda
      kappa: kappa
      M: M
      OCR: OCR
      PermHorizontalPrimary: 86400 * k_clay
      PermVertical: 86400 * k_clay
  outputs:
    settlement: {phase: 50 years, result: Soil.Uy, take: abs_max}
failure: settlement > 0.150   # m
accuracy: 0.1
