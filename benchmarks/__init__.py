"""Benchmarks of Betaline. Run one with `python -m benchmarks.NAME --help`."""
