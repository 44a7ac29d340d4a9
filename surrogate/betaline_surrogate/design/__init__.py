"""This package finds the cheapest design that meets every target, on fitted surrogates.

It evaluates no model, and chooses no runs. `methods.auto.designing` does that with it.

- `requirement` turns one limit state's target into a smooth function of the design.
- `optimum` minimises the cost under those functions.
- `curves` gives pf against each design variable.

z (s,) is a design, as the standard normals of its variables (see `inputs.settings`).
"""
