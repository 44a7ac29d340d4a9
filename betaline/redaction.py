"""This module masks tokens and passwords in log lines and error messages.

Betaline's own messages hold none, but a library's or a solver's may.
"""

import re

_SECRETS = (
    re.compile(r"(bl_[0-9a-f]{8}_)[\w-]{43}"),  # a token, whose id may stay
    re.compile(r"(://[^\s:/@]{0,255}:)[^\s]{1,1024}(?=@)"),
    re.compile(r"(password=)[^\s&]+", re.IGNORECASE),
)


def redacted(text: str) -> str:
    for secret in _SECRETS:
        text = secret.sub(r"\1***", text)
    return text
