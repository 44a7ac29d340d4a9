"""This package sets out a study as tables of text, for the dashboard and the report.

`inputs` has what was assumed, and `answers` what was asked for. `ways_to_fail` and `findings` have
the other results, `runs` the evaluations that gave none, and `record` how all of it was obtained.
`understood` has the tables of `betaline check`. Tables and rows that have nothing
to say are left out.
"""
