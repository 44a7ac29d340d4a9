# A cantilever sheet pile wall in sand, with the soil of Papaioannou and Straub's table 1.
# Never run with SOFiSTiK; see README.md.
name: excavation
variables:
  gamma: {distribution: normal, mean: 19, cov: 5%, unit: kN/m3}
  E:     {distribution: lognormal, mean: 125, cov: 25%, unit: MPa}
  phi:   {distribution: beta, mean: 35, cov: 10%, lower: 0, upper: 45, unit: deg}
  nu:    0.35
  psi:   5
model:
  name: excavation
  type: sofistik
  deck: excavation.dat
  program: sps              # or its full path
  timeout: 1800
  outputs:
    deflection: {file: excavation.erg, pattern: "WALL TOP UX ="}
failure: abs(deflection) > 0.1   # m
accuracy: 0.1
