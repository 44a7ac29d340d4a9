"""This module decides whether a command works on a server or on the local data folder."""

from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from betaline.client import Client
    from betaline.data_folder import DataFolder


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
