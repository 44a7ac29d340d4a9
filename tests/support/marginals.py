"""Distributions for tests, built from a study's keys as the product builds them."""

from functools import partial

from betaline_schema.study.variables import Variable
from betaline_services.analysis.marginals import marginal


def of(distribution, **keys):
    return marginal(Variable(distribution=distribution, **keys))


def _by(distribution, keys, *values):
    return of(distribution, **dict(zip(keys.split(), values, strict=True)))


normal = partial(_by, "normal", "mean sd")
lognormal = partial(_by, "lognormal", "mean sd")
gumbel = partial(_by, "gumbel", "mean sd")
weibull = partial(_by, "weibull", "mean sd")
gamma = partial(_by, "gamma", "mean sd")
exponential = partial(_by, "exponential", "mean")
beta = partial(_by, "beta", "mean sd lower upper")
uniform = partial(_by, "uniform", "lower upper")
triangular = partial(_by, "triangular", "lower mode upper")
