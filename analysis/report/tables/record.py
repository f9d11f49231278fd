"""Tables of the record: past assessments, and how catches have kept to advice and limits."""

from analysis.core.estimates import Value
from analysis.core.formatting import MISSING, UNDEFINED, percent, tonnes
from analysis.core.markup import Table
from analysis.report.context import Report
from analysis.report.managed_years import gives_catches, managed_years
from analysis.report.past_views import THIS_ONE, PastView, past_views
from analysis.report.status import position
from analysis.report.tables.layout import Cell, Row, amount, estimated, named, no_value, table


def _depletion_in(report: Report, year: int) -> float | None:
    """This assessment's estimate of depletion in a year, if it has one."""
    series = report.lead.depletion
    if not report.determined or year not in series.year:
        return None
    return series.estimate[series.year.index(year)]


def past_assessments(report: Report) -> Table | None:
    """What each past assessment found and advised, beside this one. None if none is named."""
    views = past_views(report)
    if not views:
        return None
    views.append(PastView(THIS_ONE, report.results, cautions=[]))
    headers = [
        "Assessment",
        "Estimator",
        "Final biomass",
        "95% interval",
        "As estimated now",
        "MSY",
        "Advised catch",
    ]
    caption = (
        "Past assessments. Biomass is a share of unfished in each one's last year, as it estimated "
        "that and as this one does. The advice is for the year after."
    )
    return table(report, "past", caption, headers, [_past_row(report, view) for view in views])


def _past_row(report: Report, view: PastView) -> Row:
    results = view.results
    lead = results.lead
    by_posterior = results.headline is not None and results.headline.estimator == "posterior"
    msy = lead.reference_points.get("msy_t", Value(estimate=None))
    return [
        view.title,
        "Posterior" if by_posterior else "Likelihood",
        *estimated(lead.depletion.at(-1), percent, defined=results.has_stock_size),
        amount(_depletion_in(report, lead.depletion.year[-1]), percent),
        amount(msy.estimate, tonnes) if results.has_stock_size else no_value(UNDEFINED),
        amount(view.advised_catch_t, tonnes),
    ]


def management(report: Report) -> Table | None:
    """Advice, limit, catch and status by year. None unless the folder has such a table."""
    years = managed_years(report)
    if not years:
        return None
    rows: list[Row] = []
    for year in years:
        depletion = _depletion_in(report, year.year)
        used = year.catch_t / year.limit_t if year.limit_t and year.catch_t is not None else None
        rows.append(
            [
                report.assessment.calendar.label(year.year),
                amount(year.advice_t, tonnes),
                amount(year.limit_t, tonnes),
                amount(year.catch_t, tonnes),
                amount(used, percent),
                _words(year.status),
                amount(depletion, percent),
                _words("" if depletion is None else position(report, depletion).capitalize()),
            ]
        )
    headers = [
        "Year",
        "Advice",
        "Catch limit",
        "Catch",
        "Share of catch limit",
        "Status reported then",
        "Biomass",
        "Status as estimated now",
    ]
    caption = "Management performance."
    if gives_catches(report):
        caption += " Catches are those given with the limits, and may differ from those assessed."
    if report.determined:
        caption += (
            f" Biomass is this assessment's {report.estimator.estimate.lower()}, as a share of "
            "unfished, and is judged by its target and limit."
        )
    return table(report, "management", caption, headers, rows, fitted=report.determined)


def _words(text: str) -> Cell:
    return named(text) if text else no_value(MISSING)
