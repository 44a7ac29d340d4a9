"""Times a small study alone, and beside two heavy studies and heavy submissions.

The cluster is real. Every model is a formula that takes no time, so that the small study's time is
all the server's, which is the hardest case. A user asks for its status twenty times a second.
"""

import argparse
import json
import time
from itertools import combinations, count
from statistics import median
from threading import Event, Thread
from typing import Any

import numpy as np

from benchmarks.cluster import Site, site
from tests.support.rig import STUDY
from tests.support.waiting import eventually

SMALL = STUDY | {
    "model": {"name": "small", "type": "formula", "outputs": {"margin": "strength - load"}}
}


def field(cells: int, length: float) -> dict[str, Any]:
    shape = {"kernel": "exponential", "lengths": [length], "grid": {"size": [40], "cells": [cells]}}
    return {"cu": {"distribution": "lognormal", "mean": 50, "cov": 0.2, **shape}}


HEAVY = {
    "name": "heavy",
    "fields": field(1000, 2),
    "model": {"name": "heavy", "type": "formula", "outputs": {"g": "min(cu) + mean(cu) - 62"}},
    "failure": "g < 0",
    "accuracy": 0.01,
    "max_evaluations": 2000,
}


def submission(number: int) -> dict[str, Any]:
    """Return a study with the largest field, and 100 gamma variables that are all correlated."""
    names = [f"x{k}" for k in range(100)]
    return {
        "name": "submission",
        "variables": {
            x: {"distribution": "gamma", "mean": 10 + k, "sd": 3} for k, x in enumerate(names)
        },
        "correlations": [[a, b, 0.2] for a, b in combinations(names, 2)],
        "fields": field(2000, 2 + number / 100),
        "model": "unserved",
        "failure": "g < 0",
    }


def small(at: Site, seeds: range) -> tuple[float, list[float]]:
    """Return the seconds that these small studies took together, and those of each request."""
    start, requests = time.perf_counter(), []
    for seed in seeds:
        result = at.client.submit(SMALL | {"model": "small", "seed": seed})
        while not result.is_settled:
            time.sleep(0.05)
            asked, result = time.perf_counter(), at.client.result(result.id)
            requests.append(time.perf_counter() - asked)
        assert result.status == "converged", result.message
    return time.perf_counter() - start, requests


def keep_submitting(at: Site, stop: Event, times: list[float]) -> None:
    with at.cluster.client() as client:
        for number in count():
            start = time.perf_counter()
            client.cancel(client.submit(submission(number)).id)
            times.append(time.perf_counter() - start)
            if stop.is_set():
                return


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--studies", type=int, default=5, help="small ones, one after the other")
    seeds, stop, submissions = range(1, parser.parse_args().studies + 1), Event(), list[float]()
    with site() as at:
        for study in (SMALL, HEAVY):
            (file := at.folder / f"{study['name']}.json").write_text(json.dumps(study))
            at.cluster.worker(str(file), "--slots", "1" if study is SMALL else "8")
        eventually(lambda: len(at.client.workers()) == 2)
        small(at, seeds[:1])  # This starts the server's learning process.
        figures = {"alone": small(at, seeds)}
        heavy = [at.client.submit(HEAVY | {"model": "heavy", "seed": x}).id for x in (1, 2)]
        eventually(lambda: all(at.client.result(each).pf is not None for each in heavy))
        (submitting := Thread(target=keep_submitting, args=(at, stop, submissions))).start()
        figures["beside the heavy ones"] = small(at, seeds)
        assert all(at.client.result(each).status == "running" for each in heavy)
        stop.set()
        submitting.join()
    for name, (seconds, requests) in figures.items():
        middle, tail = 1000 * np.percentile(requests, [50, 99])
        status = f"status: median {middle:.0f} ms, 99th percentile {tail:.0f} ms"
        print(f"| {name:22} | {seconds / len(seeds):.2f} s for each study | {status} |")
    print(f"{len(submissions)} heavy submissions took {median(submissions):.0f} s each.")


if __name__ == "__main__":
    main()
