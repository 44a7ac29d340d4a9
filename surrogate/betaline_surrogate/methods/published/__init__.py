"""This package holds the published surrogate methods, and the learning of response surfaces.

Start with `papers`, which composes each method from the other modules:

- `loop` takes one step of a method: it proposes the initial design, or fits the regressions.
- `reliability` uses the fits to estimate pf, and `response_surface` to predict the outputs.
- `samplers` gives the pool of samples on which pf is counted, and renews it.
- `screening` predicts on a pool, and skips the samples that are surely safe.
- `rules` and `two_stage` say what to evaluate next, and when to stop.
- `batch_selection` lets a rule that chooses one point choose several.
- `cross_check` widens the last interval to hold that of the default method's surrogate.

The regressions and classifiers are in `gp`, and the pools in `sampling.populations`.
"""
