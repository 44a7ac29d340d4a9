"""This module defines the `model` block of `type: plaxis`, for the geotechnical program PLAXIS."""

from collections.abc import Iterator
from pathlib import PurePosixPath
from typing import Annotated, ClassVar, Literal, Self

from pydantic import BeforeValidator, Field, field_validator, model_validator

from betaline_schema.block import Block, Formula, Number, Symbol, Text, Whole, Wholes, one_or_more
from betaline_schema.errors import Place, StudyError, listing, quote
from betaline_schema.models.base import InnerPath, Runnable, Seconds
from betaline_schema.models.decks import Take

DATA_FOLDERS = {".p2dx": ".p2dxdat", ".p2d": ".p2dat", ".p3d": ".p3dat"}
"""A project is a file and a folder of one name. This maps the file's suffix to the folder's."""

Codes = Wholes
Names = Annotated[list[Text], BeforeValidator(one_or_more)]


class PlaxisResult(Block):
    """This says which number of a PLAXIS phase is an output. Give one of `result` and `reached`."""

    phase: Text
    """This is the identification or the name of the phase."""
    result: Text | None = None
    """This is a result type under PLAXIS's `ResultTypes`, such as `Plate.M2D` or `Soil.Uy`."""
    reached: Text | None = None
    """This is a value that the phase reached in its last step, such as `SumMsf`."""
    at: Annotated[list[Number], Field(min_length=2, max_length=3)] | None = None
    """The result is read at the point with these coordinates. Without them, all nodes are read."""
    of: Text | None = None
    """The result is read only for this structure, such as `Plate_1`."""
    location: Literal["node", "stresspoint"] = "node"
    take: Take | None = None
    """This says which number to take when all nodes are read."""

    @model_validator(mode="after")
    def _names_one_number(self) -> Self:
        if (self.result is None) == (self.reached is None):
            raise ValueError("give either result, as in Plate.M2D, or reached, as in SumMsf")
        if self.result and not (self.at or self.take):
            raise ValueError(
                "the result has a value at every node; give take, as in abs_max, "
                "or the coordinates of one point as at"
            )
        return self


class PlaxisModel(Runnable):
    """This model sets the inputs in a copy of a PLAXIS project, calculates it and reads results."""

    CIRCUMSTANCES: ClassVar[frozenset[str]] = Runnable.CIRCUMSTANCES | {"attach", "start_timeout"}

    type: Literal["plaxis"] = "plaxis"
    project: InnerPath
    """This is the project file. Its data folder must lie beside it."""
    program: Text | None = None
    """This is the path of PLAXIS Input. Each slot launches an instance of its own."""
    attach: Annotated[
        list[Annotated[Whole, Field(ge=1, le=65535)]], BeforeValidator(one_or_more)
    ] = Field(default_factory=list)
    """In place of `program`, these are the ports of instances running on the worker's machine."""
    start_timeout: Seconds = 180
    """A launched instance has this many seconds to start listening."""
    materials: dict[Text, dict[Text, Formula]] = Field(default_factory=dict)
    """For each material, this gives a formula for each property. They are set in this order."""
    commands: list[Text] = Field(default_factory=list)
    """These PLAXIS commands are run in staged construction, and may hold `{{ name }}`."""
    phases: Names = Field(default_factory=list)
    """These phases are calculated. By default, all are."""
    incompatible_phases: Names = Field(default_factory=list)
    """In these phases, a collapse means that no solution exists."""
    collapse_codes: Codes = [101, 111]  # noqa: RUF012
    """These error codes of a phase mean that the soil has collapsed."""
    non_converged_codes: Codes = [102, 103, 104, 112, 113]  # noqa: RUF012
    """These error codes of a phase mean that the calculation did not converge."""
    outputs: Annotated[dict[Symbol, PlaxisResult], Field(min_length=1)]

    def declarations(self) -> Iterator[tuple[Place, str]]:
        yield from super().declarations()
        project = PurePosixPath(self.project)
        yield ("project",), self.project
        yield ("project",), str(project.with_suffix(DATA_FOLDERS[project.suffix.lower()]))

    @field_validator("project")
    @classmethod
    def _is_a_project(cls, project: str) -> str:
        if PurePosixPath(project).suffix.lower() not in DATA_FOLDERS:
            raise ValueError(f"expected a file of {listing(DATA_FOLDERS)}, found {quote(project)}")
        return project

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if bool(self.program) == bool(self.attach):
            raise ValueError("give either program, to launch PLAXIS, or attach, with its ports")
        if not (self.materials or self.commands):
            raise ValueError("no input reaches the project; give materials or commands")
        if both := sorted({*self.collapse_codes} & {*self.non_converged_codes}):
            message = f"{both[0]} is also in non_converged_codes; keep it in only one of the two"
            raise StudyError.at(("collapse_codes",), message)
        return self
