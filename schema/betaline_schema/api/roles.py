"""What a token allows."""

from enum import StrEnum


class Role(StrEnum):
    VIEWER = "viewer"
    """Reads studies and workers."""
    ENGINEER = "engineer"
    """Also submits, pauses, resumes and cancels."""
    WORKER = "worker"
    """Claims evaluations and reports on them, and nothing else."""

    def includes(self, other: "Role") -> bool:
        return self is other or (self, other) == (Role.ENGINEER, Role.VIEWER)
