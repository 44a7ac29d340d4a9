"""This module defines the roles of API tokens. Each route names the role that it requires."""

from enum import StrEnum


class Role(StrEnum):
    """A role says what the holder of a token may do."""

    VIEWER = "viewer"
    """A viewer may read studies and workers."""
    ENGINEER = "engineer"
    """An engineer may do what a viewer may, and also submit, change and delete studies."""
    WORKER = "worker"
    """A worker may announce itself, claim evaluations and report on them, and nothing else."""

    def includes(self, other: "Role") -> bool:
        """Return whether this role may do all that the other may."""
        return self is other or (self, other) == (Role.ENGINEER, Role.VIEWER)
