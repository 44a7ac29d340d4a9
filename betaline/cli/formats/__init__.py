"""This package turns results, lists and inputs into the lines that the commands print."""
