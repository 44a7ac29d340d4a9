"""Stands in for a solver that prints a table of iterations, and ignores errors of writing.

    python solver.py LEDGER STRENGTH LOAD

Only the last row is right. So a table that a full disk has cut off gives a wrong number, or lacks
the word by which the study's rule knows that the solver has converged.
"""

import contextlib
import os
import sys
import time

ledger, strength, load = sys.argv[1], float(sys.argv[2]), float(sys.argv[3])
margin = strength - load


def append(path: str, line: str) -> None:
    with open(path, "a") as file:  # noqa: PTH123
        print(line, file=file)


attempt = os.path.basename(os.getcwd())  # noqa: PTH109, PTH119
append(ledger, f"began {attempt} {os.getpid()} {strength!r} {load!r}")
for line in (f"margin {margin + 9}", f"margin {margin + 3}", "converged", f"margin {margin!r}"):
    time.sleep(0.1 + hash(margin) % 100 / 500)
    with contextlib.suppress(OSError):
        append("table.txt", line)
append(ledger, f"ended {attempt} {os.getpid()} {strength!r} {load!r}")
