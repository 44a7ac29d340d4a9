"""Numbers as they are set in print."""

from betaline_schema.record import Value
from betaline_schema.study.definition import Study

UNKNOWN = "–"

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def power(exponent: int) -> str:
    return "10" + str(exponent).translate(_RAISED)


def probability(value: float | None) -> str:
    if value is None:
        return UNKNOWN
    if value >= 0.01 or not value:
        return f"{value:#.3g}" if value else "0"
    digits, exponent = f"{value:.2e}".split("e")
    return f"{digits}\xa0×\xa0{power(int(exponent))}"


def index(value: float | None) -> str:
    return UNKNOWN if value is None else _signed(f"{value:.3f}")


def probabilities(interval: tuple[float, float]) -> str:
    return " to ".join(map(probability, interval))


def indices(interval: tuple[float | None, float | None]) -> str:
    low, high = interval
    ends = "−∞" if low is None else index(low), "∞" if high is None else index(high)
    return "\xa0to\xa0".join(ends)


def amount(value: Value, digits: int = 4) -> str:
    """Of a field, the range."""
    if isinstance(value, list):
        return " to ".join(dict.fromkeys(amount(end, digits) for end in (min(value), max(value))))
    return _signed(f"{float(f'{value:.{digits}g}'):.12g}")  # 30000, and not 3e+04


def exact(value: float) -> str:
    """Of an input, which is shown as it was given."""
    return amount(value, 12)


def factor(value: float) -> str:
    return _signed(f"{round(value, 2) + 0.0:+.2f}")


def percent(share: float) -> str:
    if 0 < share < 1e-4:
        return "<\xa00.01%"
    return f"{100 * share:.0f}%" if share >= 0.0995 else f"{100 * share:.2g}%"


def with_unit(study: Study, name: str) -> str:
    variable = (study.random | study.fields).get(name)
    return f"{name} [{variable.unit}]" if variable and variable.unit else name


def _signed(text: str) -> str:
    return text.replace("-", "−")
