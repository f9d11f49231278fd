"""The closed loop's measures and verdicts in plain words, for the report and the terminal."""

from typing import NamedTuple

from analysis.core.estimates import Value
from analysis.core.formatting import MISSING, counted, exact, listing
from analysis.core.markup import sentences
from analysis.results.closed_loop import RISKS, ClosedLoopResults

_MEASURES = {
    "risk_1": ("Below the limit, mean year (risk 1), %", 100),
    "risk_3": ("Below the limit, worst year (risk 3), %", 100),
    "risk_2": ("Below the limit at least once (risk 2), %", 100),
    "above_target": ("Above the target, mean year, %", 100),
    "mean_catch_t": ("Mean catch, t", 1),
    "catch_variation": ("Yearly change in catch, %", 100),
    "years_closed": ("Years closed", 1),
    "mean_profit": ("Mean yearly profit, thousand {currency}", 0.001),
    "assessment_bias": ("Assessment's bias in status, %", 100),
    "assessment_error": ("Assessment's error in status, %", 100),
}
"""Each measure's label, and the factor that puts it in that label's unit."""


class MeasureRow(NamedTuple):
    """One measure for every procedure, in the unit of its `label`, or None if one lacks it."""

    label: str
    texts: list[str]
    values: list[Value | None]


def measure_rows(results: ClosedLoopResults) -> list[MeasureRow]:
    """Each measure that any procedure has, with its Monte Carlo error, and then the failed fits."""
    rows = []
    for key, (label, factor) in _MEASURES.items():
        values = [_scaled(item.monte_carlo.get(key), factor) for item in results.procedures]
        if any(values):
            texts = [with_error(value) if value else MISSING for value in values]
            rows.append(MeasureRow(label.format(currency=results.currency), texts, values))
    if results.refits:
        failed = [item if item.refits else None for item in results.procedures]
        row = MeasureRow(
            label="Failed refits",
            texts=[f"{i.failed_fits:,} of {i.refits:,}" if i else MISSING for i in failed],
            values=[Value(estimate=item.failed_fits) if item else None for item in failed],
        )
        rows.append(row)
    return rows


def with_error(value: Value) -> str:
    """Write an estimate and its standard error as "12.5 ± 1.3", or from 100 up as "125 ± 13".

    A chance that was the same in every replicate has no such error, and is given its 95% limit.
    """
    estimate = value.estimate or 0.0
    places = 1 if abs(estimate) < 100 else 0
    text = f"{estimate:z,.{places}f}"
    if value.se == 0 and value.upper is not None and value.upper > estimate + 1e-6:
        text += f" (up to {value.upper:.0f})"  # never met, which is not the same as impossible
    elif value.se == 0 and value.lower is not None and value.lower < estimate - 1e-6:
        text += f" (down to {value.lower:.0f})"
    elif value.se is not None:
        text += f"\N{NO-BREAK SPACE}±\N{NO-BREAK SPACE}{value.se:,.{places}f}"
    return text.replace("-", "−")


def as_set(risk: float) -> str:
    """Write a limit on risk as it was set, so that 0.025 is "2.5%"."""
    return f"{exact(100 * risk)}%"


def verdicts(results: ClosedLoopResults) -> str:
    """Which procedures meet the risk limit, which do not, and which are too close to tell."""
    names: dict[str, list[str]] = {"meets": [], "fails": [], "too close to tell": []}
    for item in results.procedures:
        names[item.verdict].append(f"“{item.name}”")
    meeting, failing, close = (listing(group, most=12) for group in names.values())
    said = [
        f"The risk limit is {as_set(results.risk_limit)}, for the {RISKS[results.risk_measure]}."
    ]
    if meeting:
        said.append(f"It is met by {meeting}.")
    elif not close:
        said.append("No procedure meets it.")
    if failing and (meeting or close):
        said.append(f"It is not met by {failing}.")
    if close:
        said.append(
            f"With {counted(results.replicates, 'replicate')}, it is too close to tell for {close}."
        )
    return sentences(*said)


def _scaled(value: Value | None, factor: float) -> Value | None:
    """A value with its error and interval, times a factor."""
    if value is None:
        return None
    return Value(**{key: None if x is None else factor * x for key, x in value})
