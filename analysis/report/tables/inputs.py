"""Tables of what went into the assessment."""

import math

from analysis.core.formatting import MISSING, exact
from analysis.core.markup import Table, literal
from analysis.inputs.settings import Prior
from analysis.models.own_units import steepness_of
from analysis.models.parameters import DERIVED, DerivedPrior, Parameter
from analysis.report.context import Report
from analysis.report.tables.layout import Cell, Row, named, table


def data_sources(report: Report) -> Table:
    """Each source of data, with the years that it covers and its number of values."""
    calendar = report.assessment.calendar
    rows: list[Row] = []
    for source in report.assessment.coverage():
        period = calendar.span(source.years[0], source.years[-1])
        rows.append([source.kind, source.name, period, str(len(source.years)), str(source.values)])
    headers = ["Data", "Fleet or series", "Period", "Years with data", "Values"]
    caption = "The data that the model uses."
    return table(report, "data", caption, headers, rows, fitted=False)


def history(report: Report) -> Table | None:
    """The assessment's own table of changes in management. None if it has none."""
    events = report.assessment.history
    if events is None:
        return None
    events = events.rename(columns=str.capitalize)
    return Table(
        label="tab-history",
        caption="Changes in management.",
        cells=events.map(literal),
        values=events,
    )


def model_settings(report: Report) -> Table:
    """The fixed settings of the model, as the model itself describes them in MyST."""
    rows = [
        [named(setting, name=setting), named(value, name=value)]
        for setting, value in report.model.settings
    ]
    caption = "Fixed settings of the model."
    return table(report, "settings", caption, ["Setting", "Value"], rows, fitted=False)


def symbol(parameter: Parameter) -> Cell:
    """A cell with a parameter's symbol on the page, and its name in the download."""
    return named(f"${parameter.symbol}$", name=parameter.name)


def priors(report: Report) -> Table:
    """The meaning, starting or fixed value, bounds and prior of each parameter but deviations."""
    symbols = {parameter.name: parameter.symbol for parameter in report.setup.parameters}
    rows: list[Row] = []
    for parameter in report.setup.parameters:
        if parameter.is_deviation or not parameter.shown:
            continue
        if parameter.as_steepness:
            rows.append(_steepness_row(parameter))
            continue
        row: Row = [symbol(parameter), parameter.description]
        if parameter.estimated:
            start = exact(round(parameter.value, 2))
            row += [f"Estimated from {start}", _bounds(parameter, symbols), _prior(parameter)]
        else:
            row += [f"Fixed at {exact(parameter.value)}", MISSING, MISSING]
        rows.append(row)
    rows += [_derived_row(item) for p in report.setup.parameters for item in p.derived]
    headers = ["Symbol", "Meaning", "Treatment", "Bounds", "Prior"]
    caption = (
        "The parameters. A prior's mean, median and standard deviation (SD) are those of the "
        "quantity itself, unless they are said to be of its log."
    )
    return table(report, "priors", caption, headers, rows, fitted=False)


def _steepness_row(xi: Parameter) -> Row:
    """The row of xi, in the units of steepness in which the user set it."""
    value = _three_figures(steepness_of(xi.value))
    label = named("$h$", name="steepness")
    if not xi.estimated:
        return [label, "Steepness", f"Fixed at {value}", MISSING, MISSING]
    meaning = named(r"Steepness, estimated as $\xi$", name="Steepness, estimated as xi")
    lower, upper = (_three_figures(steepness_of(bound)) for bound in (xi.lower, xi.upper))
    prior = _stated(xi.prior) if xi.prior else named(r"Uniform in $\xi$", name="Uniform in xi")
    return [label, meaning, f"Estimated from {value}", f"{lower} to {upper}", prior]


def _derived_row(item: DerivedPrior) -> Row:
    """The row of a quantity that follows from the parameters, and is fixed or has a prior."""
    label = named(MISSING, name=item.name)
    meaning = DERIVED[item.name].capitalize()
    if item.name.endswith("_t"):
        meaning += " (t)"
    if item.fixed:
        return [label, meaning, f"Fixed at {exact(item.prior.centre)}", MISSING, MISSING]
    return [label, meaning, "Derived", MISSING, _stated(item.prior)]


def _bounds(parameter: Parameter, symbols: dict[str, str]) -> Cell:
    """A cell with an estimated parameter's range, and any parameter that it must stay under."""
    if parameter.is_angle:
        span = "One turn"
    elif math.isfinite(parameter.upper - parameter.lower):
        span = f"{_three_figures(parameter.lower)} to {_three_figures(parameter.upper)}"
    else:
        span = MISSING
    if not parameter.below:
        return named(span)
    return named(
        f"{span}, and under ${symbols[parameter.below]}$",
        name=f"{span}, and under {parameter.below}",
    )


def _three_figures(value: float) -> str:
    return exact(float(f"{value:.3g}"))


def _prior(parameter: Parameter) -> str:
    if parameter.prior is None:
        return "Uniform"
    return _stated(parameter.prior)


def _stated(prior: Prior) -> str:
    """A prior in the terms in which it was given, to start a cell."""
    words = prior.in_words
    return words[0].upper() + words[1:]


def input_hashes(report: Report) -> Table:
    """The SHA-256 hash of each input file, and of the code that computed the results."""
    provenance = report.results.provenance
    hashes = provenance.inputs | {"Stockbook's code": provenance.code}
    rows: list[Row] = [
        [source, named(f"`{digest}`", name=digest)] for source, digest in hashes.items()
    ]
    caption = "The SHA-256 hash of each input."
    return table(report, "hashes", caption, ["Input", "SHA-256"], rows, fitted=False)


def versions(report: Report) -> Table:
    """The version of each piece of software that computed the results."""
    rows = list(report.results.provenance.versions.items())
    caption = "The software that computed the results."
    return table(report, "versions", caption, ["Software", "Version"], rows, fitted=False)
