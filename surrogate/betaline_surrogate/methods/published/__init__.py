"""The published surrogate methods, and response surfaces.

papers                                  each method, as a composition of the rest
loop                                    runs a composition
reliability, surface                    its two goals
regressions, posterior, output          fits, in the form that `fit` gives them
likelihood, ordinary, nuts              what those are made of
logistic                                a classifier
pools, samplers, reading                samples, their renewal, and predictions on them
rules, two_stage, slots                 what to evaluate next, and when to stop
review                                  a second opinion on the last estimate
"""
