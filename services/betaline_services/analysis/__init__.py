"""Conversion between a study's records and the arrays of the mathematics. It reads no database."""
