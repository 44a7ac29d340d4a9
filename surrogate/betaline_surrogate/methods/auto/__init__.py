"""This package is the default method. Start with `method`, which outlines it."""
