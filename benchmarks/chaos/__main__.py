"""Runs the chaos benchmark, and exits with 1 if the cluster broke a promise."""

import argparse
import os
import sys
import time
from collections import Counter
from pathlib import Path
from threading import Event, Thread

from benchmarks import chaos
from benchmarks.chaos.audit import Users, audit
from benchmarks.chaos.faults import inject, supervise
from benchmarks.chaos.site import LEASE, site
from tests.support.waiting import eventually

RECOVERY_SECONDS = 200
"""After the last fault the studies get this long to end, which allows for the longest back-off."""


def main() -> int:
    parser = argparse.ArgumentParser(description=chaos.__doc__)
    parser.add_argument("--faults", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--workers", type=int, default=4)
    parser.add_argument("--log", type=Path, default=Path(os.devnull), help="for the parts' logs")
    given, start = parser.parse_args(), time.monotonic()
    with site(given.workers, given.log) as at:
        users, done, exits = Users(at), Event(), Counter[str]()
        (supervising := Thread(target=supervise, args=(at, done, exits), daemon=True)).start()
        (working := Thread(target=users.work, daemon=True)).start()
        eventually(at.ledger.read_text, "the first run begins")
        faults = inject(at, given.faults, given.seed)
        users.is_last.set()
        working.join(RECOVERY_SECONDS)
        time.sleep(LEASE)  # A run that was withdrawn is ended within this time.
        done.set()
        supervising.join()
        found = audit(users)
    totals = {"faults": faults.total(), "minutes": f"{(time.monotonic() - start) / 60:.1f}"}
    totals |= {f"exits by itself: {kind}": count for kind, count in exits.items()}
    for name, figure in (
        dict(sorted(faults.items())) | totals | found.figures | found.breaches
    ).items():
        print(f"| {name:70} | {figure} |")
    return int(any(found.breaches.values()))


if __name__ == "__main__":
    sys.exit(main())
