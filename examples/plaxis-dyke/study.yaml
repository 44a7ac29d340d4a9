# A sheet pile wall in a dyke: table 1 of Van den Eijnden et al. (2022).
# Soils: 1 dyke clay, 2 sandy clay, 3 peat, 4 heavy clay. Never run with PLAXIS; see README.md.
name: dyke
variables:
  tan_phi1: {distribution: lognormal, mean: 0.562, cov: 0.10}
  tan_phi2: {distribution: lognormal, mean: 0.500, cov: 0.10}
  tan_phi3: {distribution: lognormal, mean: 0.918, cov: 0.10}
  tan_phi4: {distribution: lognormal, mean: 0.419, cov: 0.10}
  # The inverse of the modified compression index.
  inv_lambda1: {distribution: lognormal, mean: 21.9, cov: 0.10}
  inv_lambda2: {distribution: lognormal, mean: 35.4, cov: 0.10}
  inv_lambda3: {distribution: lognormal, mean: 6.4, cov: 0.10}
  inv_lambda4: {distribution: lognormal, mean: 15.8, cov: 0.10}
  # Yield stresses, in the normally consolidated and the overconsolidated zone.
  yield_nc1: {distribution: normal, mean: 34.4, cov: 0.21, unit: kPa}
  yield_nc2: {distribution: normal, mean: 34.4, cov: 0.21, unit: kPa}
  yield_nc3: {distribution: normal, mean: 91.7, cov: 0.21, unit: kPa}
  yield_nc4: {distribution: normal, mean: 183.3, cov: 0.21, unit: kPa}
  yield_oc1: {distribution: normal, mean: 99.3, cov: 0.21, unit: kPa}
  yield_oc2: {distribution: normal, mean: 191.0, cov: 0.21, unit: kPa}
  yield_oc3: {distribution: normal, mean: 236.8, cov: 0.21, unit: kPa}
  yield_oc4: {distribution: normal, mean: 275.0, cov: 0.21, unit: kPa}
  lambda1: 1 / inv_lambda1
  lambda2: 1 / inv_lambda2
  lambda3: 1 / inv_lambda3
  lambda4: 1 / inv_lambda4
  kappa1: lambda1 / 10
  kappa2: lambda2 / 10
  kappa3: lambda3 / 10
  kappa4: lambda4 / 10
  # Placeholders, not from the paper: each layer's effective stress in your project, in kPa.
  stress1: 20
  stress2: 25
  stress3: 40
  stress4: 60
correlations:               # the eight yield stresses follow two standard normal variables
  - [yield_oc1, yield_oc2, 1]
  - [yield_oc1, yield_oc3, 1]
  - [yield_oc1, yield_oc4, 1]
  - [yield_oc1, yield_nc1, 1]
  - [yield_nc2, yield_nc3, 1]
  - [yield_nc2, yield_nc4, 1]
model:
  name: dyke
  type: plaxis
  project: dyke.p2dx
  attach: [10000]           # or program: C:/.../Plaxis2DXInput.exe
  timeout: 3600
  materials:
    Dyke clay NC: &soil1
      phi: degrees(atan(tan_phi1))
      lambdaModified: lambda1
      kappaModified: kappa1
      POP: max(0, yield_nc1 - stress1)
    Dyke clay OC:
      <<: *soil1
      POP: max(0, yield_oc1 - stress1)
    Sandy clay NC: &soil2
      phi: degrees(atan(tan_phi2))
      lambdaModified: lambda2
      kappaModified: kappa2
      POP: max(0, yield_nc2 - stress2)
    Sandy clay OC:
      <<: *soil2
      POP: max(0, yield_oc2 - stress2)
    Peat NC: &soil3
      phi: degrees(atan(tan_phi3))
      lambdaModified: lambda3
      kappaModified: kappa3
      POP: max(0, yield_nc3 - stress3)
    Peat OC:
      <<: *soil3
      POP: max(0, yield_oc3 - stress3)
    Heavy clay NC: &soil4
      phi: degrees(atan(tan_phi4))
      lambdaModified: lambda4
      kappaModified: kappa4
      POP: max(0, yield_nc4 - stress4)
    Heavy clay OC:
      <<: *soil4
      POP: max(0, yield_oc4 - stress4)
  incompatible_phases: [Initial phase, Redistribution]   # the dyke slides before there is a wall
  outputs:
    moment: {phase: Traffic load, result: Plate.M2D, take: abs_max}
failure: moment > 270       # kNm/m
accuracy: 0.2
