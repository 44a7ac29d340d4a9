"""This module recognises the labels of rows that sum up others, such as "Total" or "Std. dev."."""

import re

_WORDS = re.compile(
    r"(grand |sub)?totals?|sum|(arithmetic |sample )?(mean|average)( value)?|avg|median"
    r"|(sample )?(st(andar)?d? ?dev(iation)?( s| p)?|variance)|coefficient of variation"
    r"|characteristic value|(number|no) of (tests|samples|values|runs)"
    r"|summe|gesamt|mittel(wert)?|durchschnitt|standardabweichung|stabw|variationskoeffizient"
    r"|anzahl|totaal|gemiddelde?|standaard(afwijking|deviatie)|aantal"
    r"|somme|moyenne|écart type|promedio|desviación (estándar|típica)|deviazione standard"
)
_SHORT = re.compile(r"min(imum)?|max(imum)?|sd|std")
_SYMBOLS = re.compile(r"n|count|cov|cv|var|range|media|characteristic|μ|σ|\d+ ?% (fract|quant)ile")


def is_summary(label: str, *, is_first: bool = True) -> bool:
    """Return whether a cell names a total or a statistic.

    A word as short as "Max" or "SD" may be a person or a soil, so it counts only in a row's first
    cell.
    """
    words = _words(label)
    return bool(_WORDS.fullmatch(words) or (is_first and _SHORT.fullmatch(words)))


def may_be_summary(label: str) -> bool:
    """Return whether a cell could name a statistic, as "n" does, and could mean something else."""
    return bool(_SYMBOLS.fullmatch(_words(label))) or is_summary(label)


def _words(label: str) -> str:
    """Return the label's words in lower case, without punctuation and without what is bracketed."""
    return " ".join(re.sub(r"[(\[].*|[-.:=_]", " ", label[:100].casefold()).split())
