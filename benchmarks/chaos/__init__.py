"""Injects seeded random faults into a real cluster, and holds its records against a ledger.

The cluster has PostgreSQL, Redis, two `betaline serve` and several workers, all on loopback. The
solver writes each run into a ledger of its own, which no fault touches. It needs Linux and `cc`.
"""
