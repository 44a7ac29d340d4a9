"""This package runs the studies whose worker is their user: a person, a loop or a function."""
