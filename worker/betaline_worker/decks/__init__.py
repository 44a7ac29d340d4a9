"""Solvers that read and write text: numbers go into templates, and are read from what comes out."""
