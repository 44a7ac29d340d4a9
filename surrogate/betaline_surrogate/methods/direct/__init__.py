"""These methods work on the model itself, with no surrogate.

They count only the points that they proposed, so evaluations from elsewhere cannot bias them. Each
is called once a step with a `StepContext`, and returns its estimate, the points to evaluate next,
and the reason to end if there is one.
"""
