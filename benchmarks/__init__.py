"""These scripts measure what `docs/benchmarks.md` states. See `python -m benchmarks.NAME -h`."""
