"""This package converts between the runs of a study and the tables of `sheets`."""
