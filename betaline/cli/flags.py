"""This module parses the values that are typed after `betaline update` and `betaline predict`.

Those commands and their flags are declared in `betaline.cli.follow_ups`. Only the form of a value
is checked here, and a wrong one raises `Invalid`. Names are checked against the study later. In the
examples, `c` is the name of a variable and `early` that of an output.
"""

import re
from collections.abc import Iterable

from betaline_schema.block import number
from betaline_schema.errors import StudyError, quote
from betaline_schema.record import Inputs
from betaline_schema.refusals import Invalid
from betaline_schema.study.loader import read_value


def setting(text: str) -> tuple[str, object]:
    """Parse the text of `update --set`, such as `c.mean=11`, into a place and its new value.

    The place is a dotted path in the study, and stays text. `Update` resolves it, and takes
    `c.mean` as short for `variables.c.mean`. The value is read as YAML, as in a study file.
    """
    place, value = _pair(text, "--set c.mean=11")
    try:
        return place, read_value(value)
    except StudyError as error:
        raise Invalid(f"--set {place}: {error.problems[0]['message']}") from None


def measurement(text: str) -> dict[str, object]:
    """Parse the text of `update --measure`, such as `early = 4.0 +- 0.5`, into an observation.

    Its output, value and sd stay text, which the study's `Measurement` checks and converts. The
    output may be a formula, and the sd is in the units of the value.
    """
    if match := re.fullmatch(r"(?P<output>[^=]+)=(?P<value>.+?)(?:\+/?-|±)(?P<sd>.+)", text):
        return {key: part.strip() for key, part in match.groupdict().items()}
    raise Invalid(
        f'{quote(text)} is not a measurement; give its value and sd, as in "early = 4.0 +- 0.5"'
    )


def point(words: Iterable[str]) -> Inputs:
    """Parse the arguments of `predict`, such as `c=8.5`, into the inputs of one point.

    Each value is one finite number, so a random field cannot be given here. Several points are
    given as a table, with `--at`.
    """
    inputs: Inputs = {}
    for word in words:
        name, value = _pair(word, "c=8.5")
        if name in inputs:
            raise Invalid(f"{quote(name)} is given twice; for several points, use --at")
        try:
            inputs[name] = number(value)
        except ValueError as error:
            raise Invalid(f"{name}: {error}") from None
    return inputs


def _pair(text: str, example: str) -> tuple[str, str]:
    """Split `name=value` at its first `=`, or raise `Invalid` with `example` as the right form."""
    name, _, value = (part.strip() for part in text.partition("="))
    if not (name and value):
        raise Invalid(f"{quote(text)} is not a name and a value, as in {example}")
    return name, value
