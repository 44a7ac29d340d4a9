"""Compares the CalculiX driver's readings of other people's decks with a second reading.

The second reading shares nothing with the driver. It learns where each step's output begins by
running the deck again without its later steps, and reads numbers by their columns in the line.
Debian's package calculix-ccx-test has such decks in /usr/share/doc/calculix-ccx-test/examples/test.
"""

import argparse
import gzip
import math
import os
import re
import resource
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path
from typing import Any

from betaline_schema.models.calculix import CalculixModel
from betaline_worker.decks.numbers import Unreadable
from betaline_worker.decks.results import Results
from betaline_worker.drivers.calculix import CalculixDriver
from betaline_worker.process import LOG, Exit

CPU_SECONDS = 20
WIDTH = 14
"""ccx prints each component in this many characters, such as " -1.234567E+00"."""

Case = tuple[dict[str, Any], float]
"""A case is an output as a study file gives it, and the value that it must have."""


@dataclass
class Table:
    result: str
    set: str | None
    names: list[str]
    mode: int | None
    excitation: int | None
    first: int = 0
    """This is the position of the first component, counted from 0."""
    rows: list[list[float]] = field(default_factory=list)


def solve(program: str, job: str, deck: str, folder: Path) -> int:
    """Run a deck, unless the folder holds its results already, and return the exit code."""
    if not (folder / "exit").exists():
        folder.mkdir(parents=True, exist_ok=True)
        (folder / f"{job}.inp").write_text(deck, encoding="latin-1")

        def limit() -> None:
            os.nice(10)
            resource.setrlimit(resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS))
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))

        with (folder / LOG).open("wb") as log:
            command = [program, "-i", job]
            run = subprocess.run(
                command, cwd=folder, stdout=log, stderr=log, preexec_fn=limit, check=False
            )
        (folder / "exit").write_text(str(run.returncode))
    return int((folder / "exit").read_text())


def lines_by_step(program: str, job: str, deck: str, folder: Path) -> list[list[str]]:
    """Return each step's lines of the .dat file, which is as long as the steps so far make it."""

    def lines(place: Path) -> list[str]:
        return (place / f"{job}.dat").read_text(encoding="latin-1").splitlines()

    ends = [match.end() for match in re.finditer(r"^ *\*END ?STEP.*\n?", deck, re.I | re.M)]
    whole, lengths = lines(folder), [0]
    for count, end in enumerate(ends[:-1], start=1):
        if solve(program, job, deck[:end], folder / f"first-{count}"):
            raise RuntimeError(f"{job} does not run without its steps after step {count}")
        lengths.append(len(lines(folder / f"first-{count}")))
    return [whole[start:end] for start, end in pairwise([*lengths, len(whole)])]


def tables(lines: list[str]) -> Iterator[Table]:
    """Yield the results that one step printed."""
    table = mode = excitation = None
    for index, line in enumerate(lines):
        if "N U M B E R" in line:
            mode = int(line.split()[-1])
        if "F O R   F R E Q" in line:
            excitation = index
        if "and time" in line or "for time" in line:
            result = re.split(r"\(| for ", line)[0].strip()
            named = re.search(r"set ?(\w\S*?),? ", line)
            names = "".join(re.findall(r"\((.*)\)", line)).replace(" ", "").split(",")
            table = Table(result, named and named[1], names, mode, excitation)
            yield table
        elif re.search(r"[A-Z] [A-Z] [A-Z]|INCREMENT", line):
            table = None
        elif table and (point := re.search(r"\d\.\d{6}E|\d\.\d{6}[-+]|NaN", line)):
            start = point.start() - (11 if point[0] == "NaN" else 2)
            cells = [line[at : at + WIDTH] for at in range(start, len(line), WIDTH)]
            numeric = [cell for cell in cells if re.fullmatch(r" [- ]\d\.[-+\dE]{10}| +NaN", cell)]
            table.first = len(line[:start].split())
            row = [float(re.sub(r"(?<=\d)(?=[-+])", "E", cell)) for cell in numeric]
            if table.result == "statistics" and table.rows:
                table.rows[0] += row
            else:
                table.rows.append(row)


def set_cases(printed: list[Table], step: int, has_end: bool) -> Iterator[Case]:
    """Yield cases for every component of every result that one step printed."""
    for result, name in dict.fromkeys((each.result, each.set) for each in printed):
        alike = [each for each in printed if (each.result, each.set) == (result, name)]
        if not (same := [each for each in alike if each.rows]):
            continue
        last, width = same[-1], len(same[-1].rows[0])
        for index in range(width):
            is_named = len(last.names) >= width and re.fullmatch(
                r"(?!values)\w{1,6}", last.names[-1]
            )
            column = last.names[index - width] if is_named else last.first + index + 1
            output = {"result": result, "set": name, "column": column, "step": step}
            columns = [[row[index] for row in each.rows] for each in same]
            if last.mode:
                for mode in {1, last.mode}:
                    (shape,) = (c for c, t in zip(columns, same, strict=True) if t.mode == mode)
                    yield output | {"mode": mode, "take": "min"}, min(shape)
            elif last.excitation is not None:
                pairs = zip(columns[::2], columns[1::2], strict=True)
                peak = max(max(map(math.hypot, *pair)) for pair in pairs)
                yield output | {"take": "max", "over_step": "max", "part": "amplitude"}, peak
                end = output | {"take": "last", "over_step": "last", "part": "imaginary"}
                yield end, columns[-1][-1]
            else:
                at_end = output if has_end else output | {"over_step": "last"}
                if alike[-1].rows:
                    yield at_end | {"take": "max"}, max(columns[-1])
                    yield at_end | {"take": "first"}, columns[-1][0]
                peak = max(abs(value) for each in columns for value in each)
                yield output | {"take": "abs_max", "over_step": "abs_max"}, peak


def eigenvalue_cases(lines: list[str], step: int) -> Iterator[Case]:
    """Yield a case for each mode in the step's tables. Of nodal diameters, the least counts."""
    found: dict[tuple[str, int], list[float]] = {}
    result = None
    for line in lines:
        if re.search(r"[A-Z] [A-Z] [A-Z]", line):
            is_table = "O U T P U T" in line
            result = is_table and ("buckling factor" if "B U C K" in line else "frequency")
        elif result and (row := re.match(r"[ \d]* (\d+) +-?0\.", line)):
            value = line[-16:] if result == "buckling factor" else line[-32:-16]
            found.setdefault((result, int(row[1])), []).append(float(value))
    for (name, mode), values in found.items():
        yield {"result": name, "mode": mode, "step": step, "take": "min"}, min(values)


def cases(steps: list[list[str]], deck: str) -> Iterator[Case]:
    cards = re.split(r"\*ENDSTEP", re.sub(r"(?m)^\*\*.*| ", "", deck.upper()))
    for step, (lines, text) in enumerate(zip(steps, cards, strict=False), start=1):
        has_end = not re.search(r"\*CFD|HARMONIC=NO|MODALDYNAMIC.*STEADYSTATE", text)
        yield from set_cases(list(tables(lines)), step, has_end)
        yield from eigenvalue_cases(lines, step)


def check(program: str, job: str, deck: str, folder: Path, counts: Counter[str]) -> str:
    """Return the verdict on one deck, and print whatever was refused or misread."""
    if solve(program, job, deck, folder):
        return "ccx fails or takes too long"
    expected = list(cases(lines_by_step(program, job, deck, folder), deck))
    if not expected:
        return "prints nothing"
    prints = "prints a set" if any("set" in case for case, _ in expected) else "eigenvalues only"
    outputs = {f"y{index}": case for index, (case, _) in enumerate(expected)}
    model = {"name": job, "deck": f"{job}.inp", "program": program, "outputs": outputs}
    driver = CalculixDriver(CalculixModel.model_validate(model), folder)
    files, verdict = Results(folder), "read rightly"
    reason = driver.diagnose(Exit(code=0, log=""), files).reason
    if reason and not reason.startswith(("ccx finished its job", "no finite value")):
        print(f"{job}: refused: {reason}")
        return f"{prints}, refused"
    lacks_peaks = False
    for name, (case, value) in zip(outputs, expected, strict=True):
        try:
            found = driver.read(name, files).value
        except Unreadable as problem:
            if "may lack the peak" in str(problem) and re.search(
                r"FREQUENCY ?=|POINTS", deck.upper()
            ):
                counts["peaks refused, since not every increment is printed"] += 1
                lacks_peaks = True
                continue
            print(f"{job}: {case}: refused: {problem}")
            return f"{prints}, refused"
        counts["readings compared"] += 1
        if found != value and not (math.isnan(found) and math.isnan(value)):
            print(f"{job}: {case}: read {found}, but it is {value}")
            verdict = "MISREAD"
    counts["peaks refused: decks that have one"] += lacks_peaks
    return f"{prints}, {verdict}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("decks", type=Path, help="a folder of .inp or .inp.gz files")
    parser.add_argument("--runs", type=Path, help="keep ccx's results here, and use them again")
    parser.add_argument("--program", default="ccx")
    parser.add_argument("--only", default="", help="a regular expression for the decks' names")
    args = parser.parse_args()
    verdicts, counts = Counter[str](), Counter[str]()
    with tempfile.TemporaryDirectory() as temporary:
        for path in sorted([*args.decks.glob("*.inp"), *args.decks.glob("*.inp.gz")]):
            content, job = path.read_bytes(), path.name.partition(".inp")[0]
            deck = (gzip.decompress(content) if path.suffix == ".gz" else content).decode("latin-1")
            asks = re.search(r"^ *\*(\w+ *PRINT|FREQUENCY|BUCKLE)", deck, re.I | re.M)
            if asks and re.search(args.only, job):
                folder = (args.runs or Path(temporary)).absolute() / job
                verdicts[check(args.program, job, deck, folder, counts)] += 1
    print("| Decks | Count |\n|---|---|")
    for what, count in [*sorted(verdicts.items()), *sorted(counts.items())]:
        print(f"| {what} | {count} |")
    sys.exit(any("MISREAD" in verdict for verdict in verdicts))


if __name__ == "__main__":
    main()
