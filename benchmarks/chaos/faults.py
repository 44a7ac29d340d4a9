"""Defines the faults. Each is begun, lasts for a random time, and is then mended."""

import random
import signal
import subprocess
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from functools import partial
from threading import Event, Lock, Thread
from typing import Any

import psutil

from benchmarks.chaos.proxy import Proxy
from benchmarks.chaos.site import Part, Site
from tests.support.waiting import eventually

AT_ONCE = 3
"""With more faults at a time, the cluster would hardly ever have a run to lose."""

SHORT, LONG, LONG_SHARE = (0.2, 1.5), (5.5, 8), 0.15
"""Most faults last for the first range of seconds. This share outlasts a lease and a time-out."""

BUSY = 1.5
"""A fault is injected only if a run began or ended within this many seconds."""

GRACE = 15
"""A part that was asked to stop is killed after this many seconds, as systemd would."""


def _send(processes: list[psutil.Process], number: int) -> None:
    for each in processes:
        with suppress(psutil.Error):
            each.send_signal(number)


@contextmanager
def ended(number: int, reach: slice, part: Part, rng: random.Random) -> Iterator[None]:
    """Send a signal to the part's own process, or to all of its processes."""
    _send(part.tree()[reach], number)
    yield
    assert part.process
    try:
        part.process.wait(GRACE)
    except subprocess.TimeoutExpired:
        _send(part.tree(), signal.SIGKILL)
        part.process.wait()


@contextmanager
def child_killed(word: str, part: Part, rng: random.Random) -> Iterator[None]:
    with suppress(psutil.Error):
        found = [x for x in part.tree()[1:] if word in " ".join(x.cmdline()) and not x.children()]
        _send(rng.sample(found, min(len(found), 1)), signal.SIGKILL)
    yield


@contextmanager
def frozen(reach: slice, part: Part, rng: random.Random) -> Iterator[None]:
    _send(processes := part.tree()[reach], signal.SIGSTOP)
    yield
    _send(rng.sample(processes, len(processes)), signal.SIGCONT)


@contextmanager
def disk_full(part: Part, rng: random.Random) -> Iterator[None]:
    assert part.machine
    part.machine.set(is_full=True)
    yield
    part.machine.set()


@contextmanager
def clock_wrong(part: Part, rng: random.Random) -> Iterator[None]:
    assert part.machine
    part.machine.set(ahead=rng.choice([-1, 1]) * rng.choice([60, 3600, 400 * 86_400]))
    yield
    part.machine.set()


@contextmanager
def cut(link: Proxy, rng: random.Random) -> Iterator[None]:
    link.cut()
    yield


@contextmanager
def delayed(link: Proxy, rng: random.Random) -> Iterator[None]:
    link.delay = rng.uniform(0.05, 0.5)
    yield
    link.delay = 0


@contextmanager
def stalled(link: Proxy, rng: random.Random) -> Iterator[None]:
    link.is_flowing.clear()
    yield
    link.is_flowing.set()


@contextmanager
def replies_lost(link: Proxy, rng: random.Random) -> Iterator[None]:
    link.drops_replies = True
    yield
    link.drops_replies = False


Fault = Callable[[Any, random.Random], AbstractContextManager[None]]

ALONE, WHOLE = slice(1), slice(None)

FAULTS: dict[str, tuple[int, str, Fault]] = {
    "worker killed": (5, "worker", partial(ended, signal.SIGKILL, ALONE)),
    "worker killed with its solvers": (3, "worker", partial(ended, signal.SIGKILL, WHOLE)),
    "worker restarted": (2, "worker", partial(ended, signal.SIGTERM, ALONE)),
    "worker and solvers told to stop": (2, "worker", partial(ended, signal.SIGTERM, WHOLE)),
    "solver killed": (4, "worker", partial(child_killed, "solver.py")),
    "worker frozen": (7, "worker", partial(frozen, ALONE)),
    "worker frozen with its solvers": (12, "worker", partial(frozen, WHOLE)),
    "worker's disk full": (12, "worker", disk_full),
    "worker's clock wrong": (5, "worker", clock_wrong),
    "server killed": (3, "server", partial(ended, signal.SIGKILL, ALONE)),
    "server restarted": (1, "server", partial(ended, signal.SIGTERM, ALONE)),
    "learning process killed": (1, "server", partial(child_killed, "spawn_main")),
    "server frozen": (5, "server", partial(frozen, ALONE)),
    "server's clock wrong": (3, "server", clock_wrong),
    "database killed": (2, "database", partial(ended, signal.SIGKILL, WHOLE)),
    "database restarted": (1, "database", partial(ended, signal.SIGINT, ALONE)),
    "database frozen": (2, "database", partial(frozen, WHOLE)),
    "database's disk full": (2, "database", disk_full),
    "database's clock wrong": (4, "database", clock_wrong),
    "broker killed and wiped": (3, "broker", partial(ended, signal.SIGKILL, ALONE)),
    "broker frozen": (3, "broker", partial(frozen, ALONE)),
    "connections cut": (6, "link", cut),
    "connections delayed": (4, "link", delayed),
    "connections stalled": (4, "link", stalled),
    "replies lost": (5, "link", replies_lost),
}
"""Each has its weight in the draw, the kind of thing that it befalls, and what it does."""


def inject(site: Site, count: int, seed: int) -> Counter[str]:
    """Inject so many faults, every kind first, and return their numbers once all are mended."""
    rng, done, threads = random.Random(seed), Counter[str](), list[Thread]()
    targets: dict[str, list[tuple[Any, Lock]]] = {
        kind: [(part, part.lock) for part in parts] for kind, parts in site.parts.items()
    } | {"link": [(link, Lock()) for link in site.links.values()]}
    names = rng.sample(list(FAULTS), len(FAULTS))
    names += rng.choices(list(FAULTS), [each[0] for each in FAULTS.values()], k=count)
    for name in names[:count]:
        _, kind, fault = FAULTS[name]
        target, lock = rng.choice(targets[kind])
        seconds = rng.uniform(*(LONG if rng.random() < LONG_SHARE else SHORT))
        time.sleep(rng.uniform(0, 0.6))
        while len(threads := [each for each in threads if each.is_alive()]) >= AT_ONCE:
            time.sleep(0.05)
        eventually(lambda: time.time() - site.ledger.stat().st_mtime < BUSY, "a solver runs again")
        arguments = (fault(target, random.Random(rng.random())), seconds, target, lock)
        threads.append(Thread(target=_last, args=arguments))
        threads[-1].start()
        done[name] += 1
    for each in threads:
        each.join()
    return done


def _last(fault: AbstractContextManager[None], seconds: float, target: Any, lock: Lock) -> None:
    with lock:
        with fault:
            time.sleep(seconds)
        if isinstance(target, Part):
            target.revive()


def supervise(site: Site, done: Event, exits: Counter[str]) -> None:
    """Start again each part that has exited by itself, as systemd would, and count those."""
    while not done.wait(0.5):
        for kind, parts in site.parts.items():
            for part in parts:
                if part.lock.acquire(blocking=False):
                    exits[kind] += part.revive()
                    part.lock.release()
