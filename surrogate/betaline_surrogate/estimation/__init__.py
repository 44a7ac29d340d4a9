"""This package turns a fitted surrogate into pf, its interval and its design points.

`surrogate` joins the fitted functions and defines the events. `integration` samples them,
`interval` adds the surrogate's uncertainty, and `probability` makes an estimate of both.
`design_points`, `fragility` and `updating` add the further results.
"""
