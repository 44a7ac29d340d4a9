"""This module does the work of `betaline doctor`: it follows one evaluation step by step.

The evaluation is that of `betaline check`, and so runs the same code as a study. Each step is shown
as it begins, and written to a transcript for a bug report. No secret reaches either.
"""

import json
import locale
import os
import platform
import sys
import textwrap
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import TextIO

from betaline.check import try_at_mean
from betaline.redaction import Secrets
from betaline_schema.errors import StudyError, listing
from betaline_schema.models.manual import ManualModel
from betaline_schema.outcomes import Fault, Outcome
from betaline_schema.refusals import Invalid
from betaline_schema.study.loader import read_study
from betaline_worker.drivers import steps
from betaline_worker.drivers.steps import Step

HEADING = "Transcript of betaline doctor"
"""A transcript begins with this line, and only a file that does is ever overwritten."""

_RUN_BY_HAND = Step("Run the model", "Get its runs with `betaline ask FILE --out runs.xlsx`.")
_RUN_BY_NAME = Step(
    "Run the model", "Run this where a worker serves it, on the file that describes it."
)

_IN_A_STUDY: dict[Outcome | Fault | None, str] = {
    Outcome.INCOMPATIBLE: "A study would record this point as incompatible.",
    Outcome.NON_CONVERGED: "A study would record this point as non_converged.",
    Fault.CRASH: "A study would count this as a crash, which uses one of a point's three tries.",
    Fault.OUTAGE: "A study would count this as an outage, and try the point again.",
}


@dataclass(frozen=True, kw_only=True)
class Diagnosis:
    """A diagnosis says how the evaluation ended. Its texts hold no secret."""

    failure: str = ""
    """This names the step that failed, says why, and what to try. It is empty if none did."""
    ending: Outcome | Fault | None = None
    """This is None if the model was not run to an end."""
    is_bad_input: bool = False
    log: str = ""
    """This is the end of the solver's log, without the lines that were shown as steps or notes."""


def examine(
    path: Path, transcript: Path, show: Callable[[str], None], keep: Path | None = None
) -> Diagnosis:
    """Evaluate the study's model at the mean values, and pass each line about it to `show`.

    The transcript is written line by line, so it is complete up to any stop. Raises `Invalid` if
    that would overwrite another kind of file, or if the folder `keep` exists.
    """
    if keep and keep.exists():
        raise Invalid(f"{keep} exists; name a new folder")
    if transcript.exists() and not _is_a_transcript(transcript):
        raise Invalid(f"{transcript} exists and is no transcript; name another with --out")
    model: object = None
    with suppress(StudyError):  # The first step reports this.
        model = read_study(path).study.model.model_dump(mode="json", exclude_unset=True)
    secrets = Secrets(os.environ, model)
    with transcript.open("w", encoding="utf-8", errors="backslashreplace", buffering=1) as file:
        narrator = _Narrator(file, show, secrets)
        narrator.write("\n".join([HEADING, *_circumstances()]))
        narrator.write(f"Model: {json.dumps(secrets.masked(model), ensure_ascii=False)}\n")
        with steps.observed_by(narrator):
            return _evaluate(path, keep, narrator)


def _evaluate(path: Path, keep: Path | None, narrator: "_Narrator") -> Diagnosis:
    try:
        checked = try_at_mean(path, keep)
    except StudyError as error:
        return Diagnosis(failure=narrator.fail(str(error)), is_bad_input=True)
    except KeyboardInterrupt:
        return Diagnosis(failure=narrator.fail("it was interrupted"))
    except Exception as error:  # A driver of the user's may raise anything.
        narrator.write(traceback.format_exc())
        return Diagnosis(failure=narrator.fail(f"{type(error).__name__}: {error}"))
    if not (report := checked.report):
        is_manual = isinstance(read_study(path).study.model, ManualModel)
        narrator.begin(_RUN_BY_HAND if is_manual else _RUN_BY_NAME)
        reason = "the model is run by hand" if is_manual else "the model is only a name"
        return Diagnosis(failure=narrator.fail(reason), is_bad_input=True)
    ending, failure = report.outcome or report.fault, ""
    if ending is Outcome.OK:
        narrator.succeed()
    else:
        failure = narrator.fail(report.reason, _IN_A_STUDY.get(ending, ""))
    for warning in checked.warnings:
        narrator.say(f"warning: {warning}")
    if log := narrator.untold(report.log):
        narrator.write(f"\nThe solver's log ends:\n{textwrap.indent(log, '  | ')}")
    return Diagnosis(failure=failure, ending=ending, log=log)


class _Narrator:
    """This observer shows each step and its notes, and writes them and all details to a file."""

    def __init__(self, file: TextIO, show: Callable[[str], None], secrets: Secrets) -> None:
        self._file, self._show, self._secrets = file, show, secrets
        self._told: set[str] = set()
        self._step: Step | None = None
        self._number, self._start = 0, time.monotonic()

    def begin(self, step: Step) -> None:
        self.succeed()
        self._step, self._number, self._start = step, self._number + 1, time.monotonic()
        self._told.add(step.title)
        self.say(f"{self._number:2}. {step.title}")

    def note(self, text: str) -> None:
        self._told.update(map(str.strip, text.splitlines()))
        self.say(textwrap.indent(self._secrets.hidden(text), " " * 6))

    def detail(self, text: str) -> None:
        self.write(textwrap.indent(self._secrets.hidden(text), " " * 8))

    def succeed(self) -> None:
        """End the present step, if there is one, as a success."""
        if self._step:
            self.say(f"    ok ({time.monotonic() - self._start:.1f} s)")

    def fail(self, reason: str, meaning: str = "") -> str:
        """End the present step as a failure, and return what the user must be told of it."""
        assert self._step is not None
        self.say(f"    FAILED ({time.monotonic() - self._start:.1f} s)")
        lines = [f'step {self._number}, "{self._step.title}", failed: {reason}', meaning]
        failure = "\n".join(filter(None, [*lines, f"What to try: {self._step.advice}"]))
        self.write(failure)
        return self._secrets.hidden(failure)

    def untold(self, log: str) -> str:
        """Return the log without secrets, and without the lines that were shown already."""
        lines = (line for line in log.splitlines() if line.strip() not in self._told)
        return self._secrets.hidden("\n".join(lines))

    def say(self, text: str) -> None:
        self.write(text)
        self._show(self._secrets.hidden(text))

    def write(self, text: str) -> None:
        """Write to the transcript alone, where ~ stands for the user's home folder."""
        text = self._secrets.hidden(text)
        with suppress(RuntimeError):  # There may be no home folder.
            if len((home := Path.home()).parts) > 2:
                for spelt in (str(home), home.as_posix(), json.dumps(str(home))[1:-1]):
                    text = text.replace(spelt, "~")
        self._file.write(f"{text}\n")


def _is_a_transcript(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(len(HEADING)) in (HEADING.encode(), b"")


def _circumstances() -> Iterator[str]:
    """Yield what the reader of a bug report needs to know of this machine."""
    for package in ("betaline", "plxscripting"):
        with suppress(PackageNotFoundError):
            yield f"{package} {version(package)}"
    yield f"Python {platform.python_version()} on {platform.platform()}"
    yield f"Encodings: {locale.getencoding()}, and {sys.getfilesystemencoding()} for paths"
    names = sorted(name for name in os.environ if name.upper().startswith("BETALINE_"))
    yield f"Settings that are given: {listing(names) or 'none'}"
