"""The reliability methods in this package decide what to evaluate next, and when to stop.

`auto` is the default method, `published` holds the surrogate methods of five papers, and `direct`
holds the methods that use no surrogate. `step` is what they all share.
"""
