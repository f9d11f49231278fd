"""Numbers and lists as a reader sees them."""

import math
from collections.abc import Callable, Iterable

from analysis.estimates import Value

Format = Callable[[float | None], str]
MISSING = "–"
UNDEFINED = "undefined"
_TONNES = "\N{NO-BREAK SPACE}t"


def number(value: float | None, digits: int = 3) -> str:
    """To `digits` significant figures, but never rounding off whole units below a million."""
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
    return lambda value: MISSING if value is None else f"{value:z,.{places}f}".replace("-", "−")


def exact(value: float) -> str:
    """A setting, as it was given."""
    return f"{value:g}".replace("-", "−")


def tonnes(value: float | None) -> str:
    return MISSING if value is None else f"{number(value)}{_TONNES}"


def percent(value: float | None) -> str:
    return MISSING if value is None else f"{100 * value:,.0f}%"


def money(value: float | None, currency: str) -> str:
    """'AU$6.81 million', as plain text."""
    if value is None or not math.isfinite(value):
        return MISSING
    size = (
        f"{number(abs(value) / 1e6)}\N{NO-BREAK SPACE}million"
        if abs(value) >= 1e6
        else number(float(f"{abs(value):.3g}"))
    )
    return "−" * (value < 0) + currency + "\N{NO-BREAK SPACE}" * currency[-1].isalpha() + size


def chance(value: float | None) -> str:
    """A probability from a finite sample, which can show neither impossibility nor certainty."""
    if value is not None and not 0.01 <= value <= 0.99:
        return "<1%" if value < 0.01 else ">99%"
    return percent(value)


def p_value(value: float | None) -> str:
    return "<0.001" if value is not None and value < 0.001 else number(value, 2)


def interval(value: Value, form: Format = number) -> str:
    if value.lower is None or value.upper is None or value.lower == value.upper:
        return MISSING
    return f"{form(value.lower).removesuffix(_TONNES)} to {form(value.upper)}"


def with_interval(value: Value, form: Format = number) -> str:
    """'26% (17% to 39%)', or the estimate alone if it has no uncertainty."""
    limits = interval(value, form)
    return form(value.estimate) + (f" ({limits})" if value.se and limits != MISSING else "")


def ordinal(value: float) -> str:
    """'1st', '35th' or '2.5th'."""
    suffix = "th"
    if value % 100 not in (11, 12, 13):
        suffix = {1.0: "st", 2.0: "nd", 3.0: "rd"}.get(value % 10, "th")
    return f"{value:g}{suffix}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "s")


def listing(items: Iterable[object], most: int = 6) -> str:
    """'a, b and c', cut short after `most` items."""
    words = [str(item) for item in items]
    if len(words) > most:
        words = [*words[: most - 1], f"{len(words) - most + 1} more"]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))
