"""This package holds what the HTTP routes and the command line call to run studies.

`store` is the database, `scheduling` the job queue, and `runtime` the loops and processes that
drive it. `studies` has what users do to a study and read of it, `analysis` translates between
records and the arrays of the numerical code, and `reporting` makes plots and reports.
"""
