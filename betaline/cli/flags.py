"""This module parses the values that are typed after `betaline update` and `betaline predict`."""

import re
from collections.abc import Iterable

from betaline_schema.block import number
from betaline_schema.errors import StudyError, quote
from betaline_schema.record import Inputs
from betaline_schema.refusals import Invalid
from betaline_schema.study.loader import read_value


def setting(text: str) -> tuple[str, object]:
    """Parse `c.mean=11` into a key of the study and its new value."""
    place, value = _pair(text, "--set c.mean=11")
    try:
        return place, read_value(value)
    except StudyError as error:
        raise Invalid(f"--set {place}: {error.problems[0]['message']}") from None


def measurement(text: str) -> dict[str, object]:
    """Parse `early = 4.0 +- 0.5` into an observation with an output, a value and an sd."""
    if match := re.fullmatch(r"(?P<output>[^=]+)=(?P<value>.+?)(?:\+/?-|±)(?P<sd>.+)", text):
        return {key: part.strip() for key, part in match.groupdict().items()}
    raise Invalid(
        f'{quote(text)} is not a measurement; give its value and sd, as in "early = 4.0 +- 0.5"'
    )


def point(words: Iterable[str]) -> Inputs:
    """Parse words such as `c=8.5` into the inputs of one point."""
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
    name, _, value = (part.strip() for part in text.partition("="))
    if not (name and value):
        raise Invalid(f"{quote(text)} is not a name and a value, as in {example}")
    return name, value
