"""This package holds the mathematics: arrays go in, and arrays come out.

It has no I/O, no clock and no global random state. Start reading at `learner`, which defines what
every method in `methods` takes and gives. For n points, all modules write:

    u  (n, d)  the points in independent standard normal space
    x  (n, k)  the same points in physical units
    g  (m, n)  the margins of the m comparisons in `failure`, negative where a comparison holds
"""
