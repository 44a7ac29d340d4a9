"""This package converts between a study's records and the arrays of `betaline_surrogate`.

It reads no database. `learning.advance` is the place to start: it turns finished evaluations into
arrays (`problem`, `distributions`), runs the study's method (`methods`), and turns what that found
into numbers (`estimates`) and sentences (`messages`). `descriptions` and `slips` serve `check`, and
`predictions` and `given_runs` the requests that follow a study.
"""
