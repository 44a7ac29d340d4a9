"""This package holds the coordinator's loops and processes, and the calls that workers make."""
