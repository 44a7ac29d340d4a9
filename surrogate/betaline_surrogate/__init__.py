"""The mathematics. Arrays in, arrays out; no I/O, clock or global random state."""
