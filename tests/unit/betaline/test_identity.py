"""A function's fingerprint follows its code and what it reads, but not what it writes."""

import pytest

from betaline.by_hand.identity import Survey

SOURCE = """
import functools, math
import numpy as np
import pandas as pd
from scipy import interpolate, stats

SCALE, TABLE, SETTINGS = 2.0, np.array([1.0, 2.0]), {"mesh": {"size": 0.5}, "kinds": {"a", "b"}}
FRAME = pd.DataFrame({"depth": [3.5], "soil": ["clay"]})
LAW, CURVE = stats.norm(30, 4), interpolate.CubicSpline([0, 1, 2], [5, 6, 9])
spread = np.vectorize(lambda x: 41 * x)
calls, cache, count, unread = [], {}, 0, 1

@functools.lru_cache
def helper(x, power=3):
    return math.sin(x) ** power

class Solver:
    DAMPING = 0.05
    def __init__(self, stiffness):
        self.stiffness, self.runs = stiffness, 0
    def solve(self, x):
        self.runs += 1
        return self.stiffness * self.DAMPING * x

solver = Solver(7)

def closure(offset):
    def model(x):
        global count
        count += 1
        calls.append(x + LAW.mean() + CURVE(x) + spread(x))
        SETTINGS["x"] = x
        cache[x] = SETTINGS["mesh"]["size"] * len(FRAME)
        return offset + helper(x) + solver.solve(x) + sum(SCALE * each for each in TABLE)
    return model

model = functools.partial(closure(11))
"""


def loaded(source, file="cell"):
    space = {"__name__": "__main__"}
    exec(compile(source, file, "exec"), space)
    return space["model"]


def fingerprint(function, name="wall"):
    return Survey(function).fingerprint(name)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("= 2.0,", "= 2.5,"),
        ("1.0, 2.0]", "1.0, 2.5]"),
        ('"size": 0.5', '"size": 0.4'),
        ('"clay"', '"sand"'),
        ("(30, 4)", "(31, 4)"),
        ("stats.norm", "stats.logistic"),
        ("6, 9]", "6, 8]"),
        ("41 *", "42 *"),
        ("power=3", "power=2"),
        ("math.sin", "math.cos"),
        ("0.05", "0.02"),
        ("Solver(7)", "Solver(8)"),
        ("DAMPING * x", "DAMPING / x"),
        ("closure(11)", "closure(12)"),
        ("offset +", "offset -"),
    ],
)
def test_a_change_to_the_code_or_to_what_it_reads_shows(old, new):
    assert SOURCE.count(old) == 1
    assert fingerprint(loaded(SOURCE.replace(old, new))) != fingerprint(loaded(SOURCE))


def test_another_cell_or_earlier_calls_change_nothing_but_another_name_does():
    moved = loaded("# A note\n\n" + SOURCE.replace("0, 1\n", "0, 2\n"), "another cell")
    moved(1.0)
    assert fingerprint(moved) == fingerprint(loaded(SOURCE))
    assert Survey(moved).unseen == {"cache", "calls", "count"}
    assert fingerprint(moved, "quay") != fingerprint(moved)
