"""This package fits Gaussian processes, for regression and for classification.

Every learning method ends with a `mixture.ProcessMixture` for each function whose sign matters.
The default method gets it from `model_averaging` and `classifier_ep`. The published methods get it
from `maximum_likelihood`, `fully_bayesian` and `classifier_laplace`. All rest on `kernels` and
`kriging`. "Rasmussen and Williams" is Gaussian Processes for Machine Learning (2006).
"""
