"""This module decides whether a command works on a server or on the local data folder."""

import re
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from betaline.client import Client
    from betaline.data_folder import DataFolder

_CHANGING = ("pause", "resume", "cancel", "delete", "restore", "purge", "end", "retry")
"""These commands never choose among several studies of one name."""


def is_local(data_dir: Path | None) -> bool:
    """Return whether to use a data folder: if one is given, or if BETALINE_URL is not set."""
    from betaline import settings

    return data_dir is not None or not settings.has_server()


def source(data_dir: Path | None) -> "Client | DataFolder":
    """Open the data folder or a client of the server. The commands use either in the same way."""
    if is_local(data_dir):
        from betaline import settings
        from betaline.data_folder import DataFolder

        return DataFolder(settings.data_dir(data_dir), create=False)
    from betaline.client import Client

    return Client()


def id_of(name: str, data_dir: Path | None, command: str) -> str:
    """Return the id of the newest study with this name, or the name itself if there is none.

    A name such as "facade" or "2024" could also be the start of an id. If it is one, the id wins.
    """
    from betaline.cli.terminal import remark
    from betaline_schema.errors import listing, quote
    from betaline_schema.refusals import Invalid

    deleted = command in ("restore", "purge")
    with source(data_dir) as place:
        alike = place.studies(name=name, deleted=deleted) if name else []
        ids = [each.id for each in alike if each.name == name and not each.verification]
        may_be_an_id = ids and re.fullmatch("[0-9a-fA-F]{4,}", name)
        others = place.studies(deleted=deleted) if may_be_an_id else []
    if any(each.id.startswith(name.lower()) for each in others):
        return name
    if len(ids) > 1:
        several = f"{len(ids)} studies are named {quote(name)}"
        if command in _CHANGING:
            raise Invalid(f"{several}; give one's id: {listing(each[:8] for each in ids)}")
        remark(f"{several}. This is the newest, {ids[0][:8]}.")
    return ids[0] if ids else name
