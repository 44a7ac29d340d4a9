# A strutted excavation whose soil, geometry, water and load are all uncertain.
# The numbers are made up. Never run with PLAXIS; see README.md.
name: excavation
variables:
  phi:       {distribution: lognormal, mean: 32, cov: 8%, unit: deg}
  E:         {distribution: lognormal, mean: 30000, cov: 25%, unit: kPa}
  sand_base: {distribution: normal, mean: -7, sd: 0.5, unit: m}     # the top of the clay
  toe:       {distribution: normal, mean: -14, sd: 0.2, unit: m}    # of the wall
  head:      {distribution: normal, mean: -2, sd: 0.3, unit: m}     # of the groundwater
  flood:     {distribution: gumbel, mean: 0.8, sd: 0.3, unit: m}    # its rise in the last phase
  q:         {distribution: gumbel, mean: 15, cov: 30%, unit: kPa}
model:
  name: excavation
  type: plaxis
  project: excavation.p2dx
  attach: [10000]           # or program: C:/.../Plaxis2DXInput.exe
  timeout: 3600
  materials:
    Sand:                   # Mohr-Coulomb
      phi: phi
      ERef: E
      K0Determination: {text: Manual}       # K0Primary is read-only without this
      K0Primary: 1 - sin(radians(phi))
  geometry:
    - gotosoil
    - setsoillayerlevel Borehole_1 1 {{ sand_base }}
    - set Borehole_1.Head {{ head }}
    - gotostructures
    - set Point_1.y {{ toe }}
  mesh: 0.06
  commands:
    - gotoflow
    # High water behind the wall at x = 10, and a pit that is kept dry to its floor.
    - waterlevel (0 -6) (10 -6) (10.1 {{ head + flood }}) (40 {{ head + flood }})
    - setglobalwaterlevel UserWaterLevel_1 Phase_2
    - gotostages
    - set LineLoad_1_1.qy_start Phase_2 {{ -q }}
  incompatible_phases: [Initial phase]
  outputs:
    moment: {phase: High water, result: Plate.M2D, take: abs_max}
failure: moment > 400       # kNm/m
accuracy: 0.2
