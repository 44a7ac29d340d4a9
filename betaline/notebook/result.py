"""This module holds the result of a study on this machine, which can show and plot itself."""

import os
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pydantic import PrivateAttr

from betaline.data_folder import DataFolder
from betaline_schema.api.predictions import Prediction
from betaline_schema.api.presentation import PlotName, Presentation
from betaline_schema.api.results import Result
from betaline_schema.errors import unknown
from betaline_schema.protocol import Unreachable
from betaline_schema.refusals import NotFound, Refused
from betaline_schema.tabular.run_tables import GivenInputs, rows_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure

WIDTH = 640
"""A figure is this many pixels wide, unless another width is asked for."""


class LocalResult(Result):
    """This is a `Result` that knows its data folder, from which its methods read."""

    _home: Path = PrivateAttr()

    @classmethod
    def of(cls, result: Result, home: Path) -> "LocalResult":
        made = cls.model_construct(result.model_fields_set, **dict(result))
        made._home = home
        return made

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Result) and dict(self) == dict(other)

    def table(self) -> list[dict[str, Any]]:
        """Return a row for each finished evaluation, as `pandas.DataFrame` takes them."""
        with self._folder() as folder:
            headings, *rows = rows_of(folder.evaluations(self.id))
        plain = [[str(x) if isinstance(x, str) else x for x in row] for row in rows]
        return [dict(zip(map(str, headings), row, strict=True)) for row in plain]

    def plots(self) -> dict[str, "Figure"]:
        """Return every plot that means something for this study, by its name."""
        return {str(each.name): self.plot(each.name) for each in self._presentation().plots}

    def plot(
        self,
        name: str = "slice",
        *,
        x: str | None = None,
        y: str | None = None,
        output: str | None = None,
        width: int = WIDTH,
    ) -> "Figure":
        """Return one plot as a Matplotlib figure. `x`, `y` and `output` choose a slice's view."""
        from betaline_services.reporting import plots
        from betaline_services.reporting.plot_requests import PlotService, View
        from betaline_services.reporting.study_data import StudyData

        if name not in (known := [str(each.name) for each in self._presentation().plots]):
            raise NotFound(f"this study has an {unknown('plot', name, known)}")
        view = View(width=width, x=x, y=y, output=output)
        with self._folder() as folder:
            with folder.database.reading() as tx:
                data = StudyData.find(tx, self.id)
            content = PlotService(folder.database).content(data, PlotName(name), view)
        return plots.figure(PlotName(name), content, width)

    def predict(self, inputs: GivenInputs, *, outputs: Sequence[str] = ()) -> list[Prediction]:
        """Return each output's mean and 95% interval at these inputs, without a run."""
        with self._folder() as folder:
            return folder.predict(self.id, inputs, outputs=outputs)

    def report(self, path: str | os.PathLike[str]) -> Path:
        """Write the calculation note as an HTML file, and return its path."""
        with self._folder() as folder:
            Path(path).write_text(folder.report(self.id), encoding="utf-8")
        return Path(path)

    def _repr_html_(self) -> str:
        from betaline.notebook import html

        shown = None
        with suppress(Refused, Unreachable):  # The study or its folder has been deleted.
            shown = self._presentation()
        return html.of_result(self, shown)

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        from betaline.notebook import html

        printer.text(html.in_a_line(self))

    def _folder(self) -> DataFolder:
        return DataFolder(self._home, create=False)

    def _presentation(self) -> Presentation:
        from betaline_services.reporting.presentation import present
        from betaline_services.reporting.study_data import StudyData

        with self._folder() as folder, folder.database.reading() as tx:
            return present(tx, replace(StudyData.find(tx, self.id), result=self))
