"""This module finds the interpreter that a model's key `python` names, and tries it out."""

import os
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Event

from betaline_schema.errors import StudyError, quote
from betaline_worker.process import Exit, find_program, run_program
from betaline_worker.reports import error_summary

IN_ENVIRONMENT = ("bin/python", "bin/python3", "Scripts/python.exe", "python.exe")
"""The interpreter of a virtual environment, a conda environment or an installation is here."""

TRIAL_SECONDS = 120.0
"""An interpreter gets this long to start, which is enough on a slow network drive."""

TRIAL = Path(__file__).with_name("trial.py")

_IMPORT = (
    "import sys; sys.path.append(sys.argv[1]); from betaline_child import loading; "
    "sys.path.pop(); loading.exceptions(); loading.load(sys.argv[2])"
)

OLDEST = (3, 7)
"""The package `betaline_child` needs this version."""


def find_interpreter(word: str, home: Path) -> str:
    """Return the path of the interpreter, given as a program or as the folder of an environment.

    Links are not followed: an environment's interpreter is a link to one without its packages.
    """
    word = os.path.expanduser(word)  # noqa: PTH111
    for name in IN_ENVIRONMENT:
        if os.path.isfile(home / word / name):  # noqa: PTH113
            return str(home / word / name)
    try:
        return find_program(word, home, ("python",))
    except StudyError:
        if not os.path.isdir(home / word):  # noqa: PTH112
            raise
    problem = f"the folder {quote(word)} has no bin/python or Scripts/python.exe"
    raise StudyError.at(("model", "python"), f"{problem}; name an environment or an interpreter")


def try_interpreter(interpreter: str, file: Path) -> None:
    """Raise `StudyError` unless this is a Python that is new enough and can compile the file."""
    with TemporaryDirectory(prefix="betaline-", ignore_cleanup_errors=True) as scratch:
        command, written = [interpreter, str(TRIAL), str(file)], Path(scratch) / "version"
        end = run_program(command, Path(scratch), TRIAL_SECONDS, Event())
        version = tuple(map(int, written.read_text().split())) if written.exists() else ()
    if not (version and isinstance(end, Exit)):
        reason = (end.crash("ran no Python code") if isinstance(end, Exit) else end).reason
        raise StudyError.at(("model", "python"), f"{interpreter} does not run as Python: {reason}")
    if version < OLDEST:
        problem = f"{interpreter} is Python {_dotted(version)}, and {_dotted(OLDEST)} is needed"
        raise StudyError.at(("model", "python"), f"{problem}; run it with type: command")
    if end.code:
        problem = f"{file.name} is not valid Python {_dotted(version)}: {error_summary(end.log)}"
        raise StudyError.at(("model", "function"), problem)


def try_import(interpreter: str, child_folder: Path, file: Path) -> None:
    """Raise `StudyError` if importing the file needs a package that this interpreter lacks.

    Any other error is left to the runs, since an import may need an attempt's folder.
    """
    with TemporaryDirectory(prefix="betaline-", ignore_cleanup_errors=True) as scratch:
        command = [interpreter, "-c", _IMPORT, str(child_folder), str(file)]
        end = run_program(command, Path(scratch), TRIAL_SECONDS, Event())
    if (last := error_summary(end.log)).startswith("ModuleNotFoundError"):
        raise StudyError.at(("model", "function"), f"{file.name} cannot be imported: {last}")


def _dotted(version: tuple[int, ...]) -> str:
    return ".".join(map(str, version))
