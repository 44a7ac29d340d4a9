"""This package chooses points in standard normal space: initial designs and random samples.

Nothing here knows of a surrogate or of the model.
"""
