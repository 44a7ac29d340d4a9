"""This module defines the roles of API tokens. Each route names the role that it requires."""

from enum import StrEnum


class Role(StrEnum):
    """A role says what the holder of a token may do."""

    VIEWER = "viewer"
    """A viewer may read studies and workers."""
    ENGINEER = "engineer"
    """An engineer may do what a viewer may, and also submit, change and delete studies."""
    PUBLISHER = "publisher"
    """A publisher may do what an engineer may, and publish models, which run on the workers."""
    ADMIN = "admin"
    """An admin may do what a publisher may, change anyone's study, and purge a deleted one."""
    WORKER = "worker"
    """A worker may announce itself, fetch models, run evaluations, and nothing else."""

    def includes(self, other: "Role") -> bool:
        """Return whether this role may do all that the other may."""
        if Role.WORKER in (self, other):
            return self is other
        ranks = list(Role)
        return ranks.index(self) >= ranks.index(other)
