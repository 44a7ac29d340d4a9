"""The published surrogate methods, and response surfaces.

`papers` composes each method from a first design (`pools`), a regression (`regressions`,
`posterior`), a classifier (`logistic`), a sampler (`pools`) and two rules (`rules`). `loop` runs
any such composition.
"""
