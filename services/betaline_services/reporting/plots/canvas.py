"""This module holds the colours and the style of all plots, and turns a figure into SVG."""

import io
import math
import textwrap
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import matplotlib
from matplotlib.artist import Artist
from matplotlib.figure import Figure

__all__ = ["Figure"]

INK, GREY, RULE = "#1b2733", "#5b6977", "#e3e8ee"
BLUE, RED, AMBER, VIOLET, GREEN = "#1f63b0", "#c43d2b", "#d98a00", "#6d54a8", "#23815a"
PALE_BLUE = "#cfe0f4"
SERIES = (BLUE, AMBER, GREEN, VIOLET, RED, GREY)
OUTCOMES = {"ok": BLUE, "incompatible": VIOLET, "non-converged": AMBER}

DASHED = (0, (4, 3))  # A target or an aim is drawn with these dashes.
BAND: dict[str, Any] = {"alpha": 0.18, "linewidth": 0}  # An interval has its line's colour, paler.

PIXELS = 96  # A CSS inch has this many pixels.
HEIGHT = 330  # At this height in pixels, two rows of plots fit a laptop's screen.
LONGEST_LABEL = 40  # A name or a unit may have 200 characters, which would not fit.

STYLE: dict[Any, Any] = {
    "svg.fonttype": "none",  # text stays text, in any script that the reader has a font for
    "svg.hashsalt": "betaline",  # the same plot gives the same bytes
    "text.parse_math": False,  # a $ in a unit is a dollar
    "font.size": 9,
    "font.sans-serif": ["Segoe UI", "Helvetica Neue", "Arial", "Liberation Sans", "DejaVu Sans"],
    "text.color": INK,
    "axes.labelcolor": INK,
    "axes.edgecolor": "#aab4bf",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.titlesize": 9,
    "axes.titlelocation": "left",
    "axes.formatter.useoffset": False,
    "grid.color": RULE,
    "xtick.color": GREY,
    "ytick.color": GREY,
    "xtick.major.size": 0,
    "ytick.major.size": 0,
    "legend.frameon": False,
    "legend.fontsize": 8.5,
    "legend.handlelength": 1.5,
    "legend.handletextpad": 0.5,
    "legend.columnspacing": 1.2,
    "legend.borderaxespad": 0,
    "lines.linewidth": 1.6,
}


class SelfShowingFigure(Figure):
    """This figure shows itself in a notebook, even one that has never imported pyplot."""

    def _repr_png_(self) -> bytes:
        self.savefig(picture := io.BytesIO(), format="png")
        return picture.getvalue()


def drawn(draw: Callable[[Figure, Any], None], content: object, width: int) -> Figure:
    """Return a new figure, `width` pixels wide, with what `draw` makes of `content`."""
    with _style():
        figure = _figure(draw, content, width)
        figure.draw_without_rendering()  # The ticks take the style that holds when they are made.
    return figure


def svg(draw: Callable[[Figure, Any], None], content: object, width: int) -> str:
    """Return the same figure as SVG."""
    with _style():
        text, metadata = io.StringIO(), {"Date": None, "Creator": None}
        _figure(draw, content, width).savefig(text, format="svg", metadata=metadata)
    return text.getvalue()


def _figure(draw: Callable[[Figure, Any], None], content: object, width: int) -> Figure:
    figure = SelfShowingFigure(figsize=(width / PIXELS, HEIGHT / PIXELS), layout="constrained")
    draw(figure, content)
    return figure


@contextmanager
def _style() -> Iterator[None]:
    with matplotlib.rc_context(), warnings.catch_warnings():
        matplotlib.rcdefaults()  # This overrides the user's matplotlibrc.
        matplotlib.rcParams.update(STYLE)
        warnings.filterwarnings("ignore", "Glyph .* missing")  # the browser has other fonts
        yield


def line_styles() -> list[dict[str, Any]]:
    """Return a style for each limit state that a study may have, each unlike the others."""
    return [{"color": c, "linestyle": line} for line in ("-", "-.", ":") for c in SERIES]


def note(figure: Figure, text: str) -> None:
    """Write a text in place of a plot."""
    figure.text(0.5, 0.5, textwrap.fill(text, 45), ha="center", va="center", color=GREY)


def label(text: str, longest: int = LONGEST_LABEL) -> str:
    """Return a user's name for something, shortened to fit and without what XML cannot hold."""
    text = "".join(c if c.isprintable() else " " for c in text)
    half = longest // 2  # names often differ only at their ends
    return text if len(text) <= longest else f"{text[: half - 1]}…{text[-half:]}"


def legend(figure: Figure, entries: Sequence[tuple[Artist, str]]) -> None:
    """Put a legend below the plot, in as few rows as the figure's width allows."""
    handles, labels = zip(*entries, strict=True)
    for rows in range(1, len(entries) + 1):
        columns = math.ceil(len(entries) / rows)
        made = figure.legend(handles, labels, loc="outside lower center", ncols=columns)
        if columns == 1 or made.get_window_extent().width <= figure.bbox.width:
            return
        made.remove()
