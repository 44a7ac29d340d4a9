"""This package holds what users do to a study, and what they read of it.

The API's routes and the local commands both call it. `commands` changes studies; `queries`,
`events` and `sample` read them; `families` starts a study from the runs of others; `verification`
and `agreement` check a result against the model itself.
"""
