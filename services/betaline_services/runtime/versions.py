"""This module records which versions of the software have made a study's learning steps."""

import platform
from functools import cache
from importlib.metadata import version

from betaline_services.store.tables import StudyRow


@cache
def installed() -> str:
    """Return the versions of Betaline and of what its figures depend on."""
    packages = [f"{name} {version(name)}" for name in ("Betaline", "NumPy", "SciPy")]
    return ", ".join([*packages, f"Python {platform.python_version()}"])


def record(study: StudyRow) -> None:
    """Note that the installed versions made the latest step of the locked study."""
    if installed() not in (known := study.versions or {}):
        study.versions = known | {installed(): study.steps}
