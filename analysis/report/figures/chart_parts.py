"""The panels and levels that interactive charts share, in the colours of the static figures."""

from analysis.core.estimates import Series
from analysis.core.formatting import Format, number, percent
from analysis.report import charts
from analysis.report.context import Report
from analysis.report.figures import style


def target_and_limit(report: Report, target: float | None = None) -> list[charts.Level]:
    """The limit and the target of biomass, which is the assessment's unless another is given."""
    target = target or report.advice.target_depletion
    limit = report.advice.limit_depletion
    return [
        charts.Level("Target", style.GREEN, 100 * target, reading=percent(target), dashes="--"),
        charts.Level("Limit", style.VERMILION, 100 * limit, reading=percent(limit), dashes=":"),
    ]


def f_levels(report: Report) -> list[charts.Level]:
    """The target fishing mortality and that which gives MSY, where known."""
    levels = []
    for key, name, ink, dashes in (
        ("f_target", "Target F", style.GREEN, "-."),
        ("f_msy", "F at MSY", style.INK, "--"),
    ):
        if f := report.lead.reference_points[key].estimate:
            levels.append(charts.Level(name, ink, f, reading=number(f), dashes=dashes))
    return levels


def depletion_label(report: Report) -> str:
    """The label of a panel of depletion."""
    return f"{report.biomass} (% of unfished)"


def estimated(
    report: Report,
    label: str,
    series: Series,
    form: Format = number,
    *,
    scale: float = 1.0,
    levels: list[charts.Level] | None = None,
) -> charts.Panel:
    """A panel of one series by the headline's estimator, with its interval."""
    name = report.estimator.estimate
    line = charts.line(name, series.year, series, form, colour=style.BLUE, scale=scale)
    return charts.Panel(label, [line], levels or [])
