"""The mathematics. Arrays in, arrays out; no I/O, clock or global random state.

Notation, here and in every module:

    u  (n, d)  points in independent standard normal space
    x  (n, k)  the same points in physical units
    g  (m, n)  margins of the m comparisons in `failure`; negative where a comparison holds
"""
