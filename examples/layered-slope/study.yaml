# An embankment 6 m high at 1V:2H: drained fill on a clay crust and a softer clay, over a firm base.
name: layered-slope
variables:
  c_fill:         {distribution: lognormal, mean: 4.5, cov: 0.3, unit: kPa, role: resistance}
  phi_fill:       {distribution: lognormal, mean: 30, cov: 0.08, unit: deg, role: resistance}
  su_crust:       {distribution: lognormal, mean: 55, cov: 0.2, unit: kPa, role: resistance}
  su_clay:        {distribution: lognormal, mean: 43, cov: 0.25, unit: kPa, role: resistance}
  clay_thickness: {distribution: lognormal, mean: 5, cov: 0.15, unit: m, role: load}
  # The level of the water table in the fill, above the toe.
  water_level:    {distribution: normal, mean: 2.5, sd: 0.7, lower: 0, upper: 6, unit: m, role: load}
  surcharge:      {distribution: gumbel, mean: 15, cov: 0.3, unit: kPa, role: load}
model: {name: layered-bishop, type: python, function: "model.py:evaluate"}
failure: fs < 1
accuracy: 0.1
seed: 1
