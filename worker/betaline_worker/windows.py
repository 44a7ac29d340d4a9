"""This module holds what is particular to finding and starting a program on Windows.

`process` uses it. It makes no call that only Windows has, so it can be tested anywhere.
"""

import os
import re
import subprocess
from collections.abc import Sequence
from pathlib import PureWindowsPath

from betaline_schema.errors import quote

BATCH_SUFFIXES = (".bat", ".cmd")
SUFFIXES = (".com", ".exe", *BATCH_SUFFIXES)
"""Windows starts only files with these suffixes, and tries them in this order.

PATHEXT may list others, such as `.py`, but only a shell can open those.
"""

ENVIRONMENT = {"PYTHONIOENCODING": "utf-8:backslashreplace"}
"""A solver gets these variables, unless the worker's environment sets them.

Python writes to a pipe in the code page, so a script that prints φ to a console would crash here.
"""

_PLAIN = re.compile(r"[A-Za-z0-9#$*+\-./:?@\\_]+")
"""cmd.exe neither splits nor interprets a word of these characters."""

_UNQUOTABLE = re.compile(r'["%\x00-\x08\x0a-\x1f]')
"""cmd.exe acts on these characters even between quotation marks."""

_STATUSES = {
    0xC0000005: "access violation",
    0xC0000017: "out of memory",
    0xC000001D: "illegal instruction",
    0xC000007B: "a DLL is damaged or for another processor",
    0xC000008E: "floating-point division by zero",
    0xC0000090: "invalid floating-point operation",
    0xC0000091: "floating-point overflow",
    0xC0000094: "integer division by zero",
    0xC00000FD: "stack overflow",
    0xC0000135: "a DLL was not found",
    0xC0000139: "a DLL lacks a function",
    0xC000013A: "Ctrl-C, or its window was closed",
    0xC0000142: "a DLL failed to start",
    0xC0000374: "heap corruption",
    0xC0000409: "abort, or a buffer overrun",
}
"""These are the NTSTATUS values with which Windows most often ends a numerical program."""


class Unstartable(ValueError):
    """A command cannot be started as it is written. The message says what would mend it."""


def file_names(word: str) -> list[str]:
    """Return the names that the file of the program `word` may have."""
    return [word] if word.lower().endswith(SUFFIXES) else [word + suffix for suffix in SUFFIXES]


def command_line(command: Sequence[str], folder: str) -> str:
    """Return the line that starts the command in `folder`, with each word as one argument.

    A batch file is run by cmd.exe, which would take `&`, `|`, `>` and `^` for its own. Such words
    are quoted. Raises `Unstartable` if no quoting helps.
    """
    if not _is_batch(command[0]):
        return subprocess.list2cmdline(command)
    check_words(command)
    if PureWindowsPath(folder).drive.startswith("\\\\"):
        # cmd.exe would go on in the Windows folder.
        raise Unstartable(
            f"a batch file cannot run in the network folder {folder}; "
            "put the data folder on a drive with a letter"
        )
    shell = PureWindowsPath(os.environ.get("SYSTEMROOT", r"C:\Windows"), "System32", "cmd.exe")
    words = [f'"{PureWindowsPath(command[0])}"', *map(_quoted, command[1:])]
    # /d skips the registry's start-up commands, /v:off leaves `!` alone, and /s strips only the
    # outermost quotation marks.
    return f'"{shell}" /d /e:on /v:off /s /c "{" ".join(words)}"'


def check_words(command: Sequence[str]) -> None:
    """Raise `Unstartable` if the program is a batch file that cannot be given one of the words."""
    if not _is_batch(command[0]):
        return
    for word in command:
        if found := _UNQUOTABLE.search(word):
            raise Unstartable(
                f"cmd.exe, which runs a batch file, would act on the {found[0]!r} in "
                f"{quote(word)}; leave it out, or start the solver's .exe directly"
            )


def status_name(code: int) -> str | None:
    """Return the meaning of an exit code that Windows gave to a program, or None for any other."""
    return f"0x{code:08X} ({_STATUSES[code]})" if code in _STATUSES else None


def _is_batch(program: str) -> bool:
    return program.rstrip(". ").lower().endswith(BATCH_SUFFIXES)  # Windows drops final dots.


def _quoted(word: str) -> str:
    if _PLAIN.fullmatch(word):
        return word
    # A program to which the batch file passes the word would read \" as a quotation mark.
    return '"' + word + "\\" * (len(word) - len(word.rstrip("\\"))) + '"'
