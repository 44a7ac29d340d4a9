"""Where the studies are: on the server of BETALINE_URL, or else in the data folder."""

from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from betaline.client import Client
    from betaline.data_folder import DataFolder


def is_local(data_dir: Path | None) -> bool:
    from betaline import settings

    return data_dir is not None or not settings.has_server()


def source(data_dir: Path | None) -> "Client | DataFolder":
    if is_local(data_dir):
        from betaline import settings
        from betaline.data_folder import DataFolder

        return DataFolder(settings.data_dir(data_dir), create=False)
    from betaline.client import Client

    return Client()
