"""Holds the problems of all groups by name, and finds those that a command line asks for."""

from argparse import ArgumentParser
from collections.abc import Sequence

from benchmarks import problems, solver_problems

CASES = problems.CASES | solver_problems.CASES


def selected(parser: ArgumentParser, words: Sequence[str]) -> list[str]:
    """Return the problems that the words name, singly or by group. No words select them all."""
    groups = sorted({case.group for case in CASES.values()})
    if unknown := [word for word in words if word not in CASES and word not in groups]:
        parser.error(f'"{unknown[0]}" is no problem or group; the groups are {", ".join(groups)}')
    return [name for name, case in CASES.items() if not words or {name, case.group} & {*words}]
