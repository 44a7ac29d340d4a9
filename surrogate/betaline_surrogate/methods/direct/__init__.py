"""Methods on the model itself, with no surrogate.

They count only the points that they proposed, so evaluations from elsewhere cannot bias them.
"""
