"""This is the solver of these tests: a program that starts a child, which starts a grandchild.

    python solver.py HOME STRENGTH LOAD

It logs its call in the folder HOME, waits while a file `hold-CALL` or `hold` is there, and prints
the margin. Its descendants never end by themselves. Each of the three locks a file for as long as
it lives, because Windows soon gives a dead process's pid to another.
"""

import os
import subprocess
import sys
import time
from pathlib import Path

GENERATIONS = ("solver", "child", "grandchild")


def lock(file):
    """Lock the file until it is closed, or raise `OSError` if another process has locked it."""
    if sys.platform == "win32":
        import msvcrt

        msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
    else:
        import fcntl

        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)


def live(home, call, generation):
    """Take this process's lock, and start the next generation."""
    mark = home / f"{call}-{GENERATIONS[generation]}.lock"
    lock(os.fdopen(os.open(mark, os.O_CREAT | os.O_WRONLY), "wb", closefd=False))
    mark.with_suffix(".started").touch()
    if generation + 1 < len(GENERATIONS):
        command = [sys.executable, "-S", __file__, home, "descendant", call, str(generation + 1)]
        subprocess.Popen(command)


def solve(home, strength, load):
    with (home / "calls").open("a") as calls:
        print(strength, load, file=calls)
    call = str(len((home / "calls").read_text().splitlines()))
    live(home, call, 0)
    while (
        not (home / f"{call}-grandchild.started").exists()
        or (home / f"hold-{call}").exists()
        or (home / "hold").exists()
    ):
        time.sleep(0.02)
    print("Marge de sécurité φ =", float(strength) - float(load))


if __name__ == "__main__":
    home, *words = sys.argv[1:]
    if words[0] == "descendant":
        live(Path(home), words[1], int(words[2]))
        with Path(f"scratch-{words[2]}").open("w"):  # Windows cannot remove an open file.
            time.sleep(600)
    else:
        solve(Path(home), *words)
