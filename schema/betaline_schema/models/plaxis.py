"""`type: plaxis`."""

from collections.abc import Iterator
from pathlib import PurePosixPath
from typing import Annotated, ClassVar, Literal, Self

from pydantic import BeforeValidator, Field, field_validator, model_validator

from betaline_schema.block import Block, Formula, Number, Symbol, Text, Whole, Wholes, one_or_more
from betaline_schema.errors import Place, StudyError, listing, quote
from betaline_schema.models.base import InnerPath, Runnable, Seconds
from betaline_schema.models.decks import Take

DATA_FOLDERS = {".p2dx": ".p2dxdat", ".p2d": ".p2dat", ".p3d": ".p3dat"}
"""A project is a file, and beside it a folder of the same name with this ending."""

Codes = Wholes
Names = Annotated[list[Text], BeforeValidator(one_or_more)]


class PlaxisResult(Block):
    """Give one of `result` and `reached`."""

    phase: Text
    result: Text | None = None
    """Below `ResultTypes`, such as `Plate.M2D` or `Soil.Uy`."""
    reached: Text | None = None
    """What the phase's last step reached, such as `SumMsf`."""
    at: Annotated[list[Number], Field(min_length=2, max_length=3)] | None = None
    """The coordinates of one point. Without them, all nodes are read."""
    of: Text | None = None
    """One structure, such as `Plate_1`."""
    location: Literal["node", "stresspoint"] = "node"
    take: Take | None = None

    @model_validator(mode="after")
    def _names_one_number(self) -> Self:
        if (self.result is None) == (self.reached is None):
            raise ValueError("give either result, as in Plate.M2D, or reached, as in SumMsf")
        if self.result and not (self.at or self.take):
            raise ValueError("there is a value at every node; give take, as in abs_max, or at")
        return self


class PlaxisModel(Runnable):
    CIRCUMSTANCES: ClassVar[frozenset[str]] = Runnable.CIRCUMSTANCES | {"attach", "start_timeout"}

    type: Literal["plaxis"] = "plaxis"
    project: InnerPath
    program: Text | None = None
    """PLAXIS Input, of which each slot launches its own."""
    attach: Annotated[
        list[Annotated[Whole, Field(ge=1, le=65535)]], BeforeValidator(one_or_more)
    ] = Field(default_factory=list)
    """In place of that, the ports of instances that already run on the worker's machine."""
    start_timeout: Seconds = 180
    materials: dict[Text, dict[Text, Formula]] = Field(default_factory=dict)
    """By material, each property's value. They are set in this order."""
    commands: list[Text] = Field(default_factory=list)
    """Lines for PLAXIS's command line in staged construction, with `{{ name }}` in them."""
    phases: Names = Field(default_factory=list)
    """Those to calculate. By default, all."""
    incompatible_phases: Names = Field(default_factory=list)
    """Those in which a collapse means that no solution exists."""
    collapse_codes: Codes = [101, 111]  # noqa: RUF012
    non_converged_codes: Codes = [102, 103, 104, 112, 113]  # noqa: RUF012
    outputs: Annotated[dict[Symbol, PlaxisResult], Field(min_length=1)]

    @property
    def output_names(self) -> list[str]:
        return list(self.outputs)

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
            message = f"{both[0]} is among non_converged_codes too; list those without it"
            raise StudyError.at(("collapse_codes",), message)
        return self
