"""This package writes inputs into a solver's text files, and reads outputs from those it leaves.

`templates` does the writing. `results` does the reading, with `patterns`, `tables` and `numbers`.
`rules` decides how a run ended. The drivers built on `DeckDriver` call them.
"""
