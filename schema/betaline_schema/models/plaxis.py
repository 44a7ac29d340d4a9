"""This module defines the `model` block of `type: plaxis`, for the geotechnical program PLAXIS."""

import re
from collections.abc import Iterator, Mapping
from pathlib import PurePosixPath
from typing import Annotated, ClassVar, Literal, Self

from pydantic import (
    BeforeValidator,
    Field,
    TypeAdapter,
    ValidationError,
    field_validator,
    model_validator,
)

from betaline_schema.block import Block, Formula, Number, Symbol, Text, Whole, Wholes, one_or_more
from betaline_schema.errors import Place, StudyError, listing, quote
from betaline_schema.expressions import NUMBER
from betaline_schema.models.base import InnerPath, Runnable, Seconds
from betaline_schema.models.decks import Take

DATA_FOLDERS = {".p2dx": ".p2dxdat", ".p2d": ".p2dat", ".p3d": ".p3dat"}
"""A project is a file and a folder of one name. This maps the file's suffix to the folder's."""

Codes = Wholes
Names = Annotated[list[Text], BeforeValidator(one_or_more)]


class PlaxisText(Block):
    """This is a text for a property, or one of its choices, such as `Manual`."""

    text: Text


TEXT_HINT = "for a text or a choice, write {text: ...}"

_FORMULA, _TEXT = TypeAdapter(Formula), TypeAdapter(Text)


def _value(value: object) -> object:
    """Validate a value as the one kind that it can be, so that a mistake gets one message."""
    if isinstance(value, Mapping | PlaxisText):
        return PlaxisText.model_validate(value)
    if isinstance(value, bool):
        return str(value).lower()
    try:
        return _FORMULA.validate_python(value)
    except ValidationError as error:
        if isinstance(value, str) and value[:1].isupper():
            raise ValueError(f"{StudyError.of(error)}; {TEXT_HINT}") from None
        raise


PlaxisValue = Annotated[Text | PlaxisText, BeforeValidator(_value)]
"""A value is a formula, a switch (`true` or `false`), or a text."""


class PlaxisCommand(Block):
    """This is a command together with what it must bring about."""

    run: Text
    """This is the line for PLAXIS's command line. It may hold `{{ name }}`."""
    expect: dict[Text, PlaxisValue]
    """These properties are read back, and must have these values.

    A key is an object's property, such as `Point_3.y`, followed by a phase if it has one.
    """


def _command(value: object) -> object:
    if isinstance(value, Mapping | PlaxisCommand):
        return PlaxisCommand.model_validate(value)
    return _TEXT.validate_python(value)


Commands = list[Annotated[Text | PlaxisCommand, BeforeValidator(_command)]]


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

    CIRCUMSTANCES: ClassVar[frozenset[str]] = Runnable.CIRCUMSTANCES | {
        "attach",
        "start_timeout",
        "close_output",
    }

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
    close_output: bool = True
    """If this is true, PLAXIS Output is closed once the results are read."""
    materials: dict[Text, dict[Text, PlaxisValue]] = Field(default_factory=dict)
    """For each material, this gives each property a formula, `true`, `false` or `{text: ...}`.

    They are set in this order.
    """
    geometry: Commands = Field(default_factory=list)
    """These PLAXIS commands are run before meshing, and may hold `{{ name }}`."""
    mesh: Text | None = None
    """The project is meshed again with these arguments of PLAXIS's `mesh`, such as `0.06`."""
    commands: Commands = Field(default_factory=list)
    """These PLAXIS commands are run in staged construction, and may hold `{{ name }}`."""
    phases: Names = Field(default_factory=list)
    """These phases are calculated. By default, all are."""
    incompatible_phases: Names = Field(default_factory=list)
    """In these phases, a collapse means that no solution exists."""
    collapse_codes: Codes = [101, 111]  # noqa: RUF012
    """These error codes of a phase mean that the soil has collapsed."""
    non_converged_codes: Codes = [102, 103, 104, 112, 113]  # noqa: RUF012
    """These error codes of a phase mean that the calculation did not converge."""
    log_texts: dict[Annotated[Text, Field(min_length=1)], Whole] = Field(default_factory=dict)
    """If a failed phase's log has no code but holds one of these texts, it counts as that code."""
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

    @field_validator("mesh")
    @classmethod
    def _is_a_coarseness(cls, mesh: str) -> str:
        if not re.fullmatch(rf"{NUMBER}( +({NUMBER}|True|False))*", mesh.strip(), re.I):
            raise ValueError(
                f"expected what follows mesh in PLAXIS's command, such as 0.06, found {quote(mesh)}"
            )
        return mesh

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if bool(self.program) == bool(self.attach):
            raise ValueError("give either program, to launch PLAXIS, or attach, with its ports")
        if not (self.materials or self.geometry or self.commands):
            raise ValueError("no input reaches the project; give materials, geometry or commands")
        if self.geometry and not self.mesh:
            message = "needs a new mesh; give its coarseness, as in mesh: 0.06"
            raise StudyError.at(("geometry",), message)
        if both := sorted({*self.collapse_codes} & {*self.non_converged_codes}):
            message = f"{both[0]} is also in non_converged_codes; keep it in only one of the two"
            raise StudyError.at(("collapse_codes",), message)
        return self
