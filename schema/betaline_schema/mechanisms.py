"""This module says how a model names its governing mechanism, such as a slip surface or a stage.

The model gives an output called `mechanism`. A text is kept beside the outputs, which are numbers.
A number stays among them, and is the name as well.
"""

import unicodedata
from collections.abc import Mapping

MECHANISM = "mechanism"

MAX_MECHANISM = 80
"""A name may have this many characters, so that it fits on a line of a table."""

NOT_KEPT = "the mechanism's name was not kept"
"""This begins the reason of a run whose outputs count, but whose name is refused."""


def mechanism_text(value: object) -> str | None:
    """Return a given name with single spaces between its words, or None if there is no name.

    Raises `ValueError`, with a message for the user, if the value cannot be a name.
    """
    if value is None:
        return None
    if not isinstance(value, str):
        raise ValueError('it is neither a text nor one number; give a name such as "deep"')
    text = " ".join(unicodedata.normalize("NFC", value).split())
    if len(text) > MAX_MECHANISM:
        raise ValueError(f"it has {len(text)} characters; shorten it to {MAX_MECHANISM}")
    if not text.isprintable():
        raise ValueError(f"{text!a} has a character that cannot be printed; remove it")
    return text or None


def mechanism_name(text: str | None, outputs: Mapping[str, float]) -> str | None:
    """Return the name of a run's mechanism: its text, or else its output `mechanism` as text."""
    if text is None and MECHANISM in outputs:
        return f"{outputs[MECHANISM] + 0.0:g}"  # Adding zero turns -0 into 0.
    return text
