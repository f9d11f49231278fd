"""Numbers and lists as a reader sees them."""

import math
from collections.abc import Callable, Iterable

from analysis.core.estimates import Value

Format = Callable[[float | None], str]
MISSING = "–"
UNDEFINED = "undefined"
_TONNES = "\N{NO-BREAK SPACE}t"


def number(value: float | None, digits: int = 3) -> str:
    """Write a number to `digits` significant figures, keeping whole units below a million."""
    if value is None or not math.isfinite(value):
        return MISSING
    if value == 0:
        return "0"
    power = math.floor(math.log10(abs(float(f"{value:.{digits}g}"))))
    if -5 < power < 6:
        text = f"{value:,.{max(digits - 1 - power, 0)}f}"
    else:
        exponent = str(power).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
        text = f"{value / 10**power:.{digits - 1}f} × 10{exponent}"
    return text.replace("-", "−")


def decimals(places: int) -> Format:
    """Make a format that writes numbers to this many decimal places."""

    def form(value: float | None) -> str:
        if value is None:
            return MISSING
        return f"{value:z,.{places}f}".replace("-", "−")

    return form


def exact(value: float) -> str:
    """Write a setting as it was given, to at most six significant figures."""
    return f"{value:g}".replace("-", "−")


def tonnes(value: float | None) -> str:
    """Write a weight with its unit, as "1,250 t"."""
    return MISSING if value is None else f"{number(value)}{_TONNES}"


def percent(value: float | None) -> str:
    """Write a share as a whole percentage, so that 0.257 is "26%"."""
    return MISSING if value is None else f"{100 * value:,.0f}%"


def money(value: float | None, currency: str) -> str:
    """Write an amount to three significant figures in plain text, as "AU$6.81 million"."""
    if value is None or not math.isfinite(value):
        return MISSING
    if abs(value) >= 1e6:
        size = f"{number(abs(value) / 1e6)}\N{NO-BREAK SPACE}million"
    else:
        size = number(float(f"{abs(value):.3g}"))
    sign = "−" if value < 0 else ""
    gap = "\N{NO-BREAK SPACE}" if currency[-1].isalpha() else ""
    return f"{sign}{currency}{gap}{size}"


def chance(value: float | None) -> str:
    """Write a probability from a finite sample, which can show neither 0% nor 100%."""
    if value is not None and not 0.01 <= value <= 0.99:
        return "<1%" if value < 0.01 else ">99%"
    return percent(value)


def p_value(value: float | None) -> str:
    """Write a p-value to two significant figures, or as "<0.001"."""
    if value is not None and value < 0.001:
        return "<0.001"
    return number(value, digits=2)


def interval(value: Value, form: Format = number) -> str:
    """Write an estimate's interval, as "17% to 39%", or a dash if it has none."""
    if value.lower is None or value.upper is None:
        return MISSING
    if math.isclose(value.lower, value.upper, rel_tol=1e-4):  # a constant, found by a search
        return MISSING
    return f"{form(value.lower).removesuffix(_TONNES)} to {form(value.upper)}"


def with_interval(value: Value, form: Format = number) -> str:
    """Write an estimate with its interval, as "26% (17% to 39%)", or alone if it has none."""
    limits = interval(value, form)
    if value.se and limits != MISSING:
        return f"{form(value.estimate)} ({limits})"
    return form(value.estimate)


def ordinal(value: float) -> str:
    """'1st', '35th' or '2.5th'."""
    suffix = "th"
    if value % 100 not in (11, 12, 13):
        suffix = {1.0: "st", 2.0: "nd", 3.0: "rd"}.get(value % 10, "th")
    return f"{value:g}{suffix}"


def counted(count: int, noun: str) -> str:
    """Write a count with its noun, as "1 row" or "2 rows"."""
    ending = "" if count == 1 else "s"
    return f"{count:,} {noun}{ending}"


def listing(items: Iterable[object], most: int = 6) -> str:
    """Write items as "a, b and c". With over `most` of them, the list ends "and 3 more"."""
    words = [str(item) for item in items]
    if not words:
        return ""
    if len(words) > most:
        left_out = len(words) - most + 1
        words = words[: most - 1]
        words.append(f"{left_out} more")
    leading = ", ".join(words[:-1])
    last = words[-1]
    if leading and last:
        return f"{leading} and {last}"
    return leading or last
