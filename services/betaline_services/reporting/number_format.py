"""This module formats numbers for the report, the dashboard and the plots."""

from collections.abc import Mapping

from betaline_schema.record import Value
from betaline_schema.study.definition import Study

UNKNOWN = "–"

_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def power(exponent: int) -> str:
    """Return a power of ten, such as 10⁻³."""
    return "10" + str(exponent).translate(_SUPERSCRIPT)


def probability(value: float | None) -> str:
    """Return a probability with three digits, such as 0.0123 or 1.23 × 10⁻³."""
    if value is None:
        return UNKNOWN
    if value >= 0.01 or not value:
        return f"{value:#.3g}" if value else "0"
    digits, exponent = f"{value:.2e}".split("e")
    return f"{digits}\xa0×\xa0{power(int(exponent))}"


def index(value: float | None) -> str:
    """Return a reliability index with three decimals."""
    return UNKNOWN if value is None else _with_true_minus(f"{value:.3f}")


def probability_or_bound(value: float | None, interval: tuple[float, float] | None) -> str:
    """Return a probability, or its upper bound if no failure was found."""
    if value is None and interval and interval[1] < 1:
        return f"<\xa0{probability(interval[1])}"
    return probability(value)


def index_or_bound(value: float | None, interval: tuple[float | None, float | None] | None) -> str:
    """Return a reliability index, or its one finite bound if that is all that is known."""
    low, high = interval or (None, None)
    if value is not None or (low is None) == (high is None):
        return index(value)
    return f">\xa0{index(low)}" if high is None else f"<\xa0{index(high)}"


def probabilities(interval: tuple[float, float]) -> str:
    return " to ".join(map(probability, interval))


def indices(interval: tuple[float | None, float | None]) -> str:
    """Return an interval of the reliability index. An end that is None is infinite."""
    low, high = interval
    ends = "−∞" if low is None else index(low), "∞" if high is None else index(high)
    return "\xa0to\xa0".join(ends)


def amount(value: Value, digits: int = 4) -> str:
    """Return a physical value with this many significant digits, or the range of a field."""
    if isinstance(value, list):
        return " to ".join(dict.fromkeys(amount(end, digits) for end in (min(value), max(value))))
    return _with_true_minus(f"{float(f'{value:.{digits}g}'):.12g}")  # 30000, and not 3e+04


def exact(value: float) -> str:
    """Return a number from the study file as it was given there."""
    return amount(value, 12)


def factor(value: float) -> str:
    """Return an influence factor with its sign and two decimals."""
    return _with_true_minus(f"{round(value, 2) + 0.0:+.2f}")


def percent(share: float) -> str:
    if 0 < share < 1e-4:
        return "<\xa00.01%"
    return f"{100 * share:.0f}%" if share >= 0.0995 else f"{100 * share:.2g}%"


def with_unit(study: Study, name: str) -> str:
    unit = study.unit(name)
    return f"{name} [{unit}]" if unit else name


def equations(study: Study, values: Mapping[str, Value], digits: int = 4) -> str:
    """Return named values with their units, such as c = 7.2 kPa, phi = 25 deg."""
    return ", ".join(
        f"{name}\xa0=\xa0{amount(value, digits)}\xa0{study.unit(name) or ''}".rstrip()
        for name, value in values.items()
    )


def _with_true_minus(text: str) -> str:
    return text.replace("-", "−")
