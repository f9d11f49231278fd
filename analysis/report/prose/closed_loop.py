"""How the harvest procedures fared in closed loop, and what they were tested on."""

from analysis.core.formatting import counted, decimals, exact, listing, number, percent, tonnes
from analysis.core.markup import literal, paragraphs, sentences
from analysis.inputs.settings.closed_loop import Truth
from analysis.report.closed_loop import as_set, verdicts
from analysis.report.context import Report
from analysis.results.closed_loop import RISKS, ClosedLoopResults, ProcedureResults, TruthSummary

_DRAWN = {
    "posterior": "parameters drawn from its posterior",
    "likelihood": "parameters drawn from the normal approximation to its likelihood",
    "estimate": "its maximum likelihood estimates",
}
_SOURCES = {
    "index": "the index “{}”",
    "biomass": "a biomass estimate",
    "sizes": "sizes from “{}”",
    "ages": "ages from “{}”",
    "discards": "the discards of “{}”",
}


def brief(report: Report) -> str:
    """For the summary: how the rule behind the advice fared."""
    found = report.results.closed_loop
    if found is None:
        return ""
    link = "{doc}`simulated futures <closed_loop>`"
    if found.not_run:
        return f"The rule could not be tested on {link}."
    advised = next((item for item in found.procedures if item.is_advised_rule), None)
    if advised is None:
        return f"Harvest rules were tested on {link}, but the advised rule was not among them."
    return sentences(
        f"When the advised rule is fed by this assessment in {found.replicates:,} {link} of "
        f"{counted(len(found.year), 'year')}, the {RISKS[found.risk_measure]} is "
        f"{_risk(found, advised)}.",
        _against_the_limit(found, advised),
        _how_tested(report, found),
        _failures(advised),
    )


def advised_rule_fails(report: Report) -> bool:
    """Whether the rule behind the advice was tested, and was clearly over the risk limit."""
    found = report.results.closed_loop
    tested = found.procedures if found else []
    return any(item.is_advised_rule and item.verdict == "fails" for item in tested)


def _against_the_limit(found: ClosedLoopResults, item: ProcedureResults) -> str:
    """Whether a procedure's risk is within the limit, and if so whether that is sure."""
    limit = f"the risk limit of {as_set(found.risk_limit)}"
    if item.verdict == "meets":
        return f"That is within {limit}."
    if item.verdict == "fails":
        return f"**That is over {limit}.**"
    side = "over" if getattr(item, found.risk_measure) > found.risk_limit else "within"
    return f"That is {side} {limit}, but too few futures were run to be sure."


def _how_tested(report: Report, found: ClosedLoopResults) -> str:
    """What a reader must know of the simulated stock, before relying on a risk."""
    if found.status == "unreliable":
        return "That test is unreliable."
    if any(item.recruitment_sd == 0 for item in found.truths):
        return "Those futures have no good or bad years, so the risk is understated."
    options: Truth = report.assessment.settings.closed_loop.truth
    if options.scenarios or _departures(report, options, found):
        return "Those futures depart on purpose from what the assessment assumes."
    return ""


def findings(report: Report) -> str:
    """Which procedures meet the risk limit, with any warning, or why none could be tested."""
    found = report.results.closed_loop
    if found is None:
        return ""
    if found.not_run:
        return f"**The procedures could not be tested**, because {literal(found.not_run)}."
    span = report.assessment.calendar.span(found.year[0], found.year[-1])
    size = f"Each procedure manages {counted(found.replicates, 'replicate')} from {span}"
    if found.refits:
        size += f", which takes {counted(found.refits, 'refit')} of the model in all"
    full_size = report.assessment.settings.closed_loop.replicates
    more = ""
    if full_size > found.replicates:
        more = f"The command `stockbook evaluate` runs {full_size:,}."
    return paragraphs(
        f"**{literal(verdicts(found))}**",
        sentences(f"{size}.", more),
        "\n".join(f"- {literal(warning)}" for warning in found.warnings),
    )


def comparisons(report: Report) -> str:
    """Each procedure's risk and catch in a sentence, with how well its assessment saw the stock."""
    found = report.results.closed_loop
    if found is None or found.not_run:
        return ""
    lines = []
    for item in found.procedures:
        said = sentences(
            f"- **{literal(item.name)}.** The risk is {_risk(found, item)}, for a mean catch of "
            f"{tonnes(item.mean_catch_t)}.",
            _bias(item),
            _failures(item),
        )
        lines.append(said)
    return paragraphs(
        f"Risk here is the {RISKS[found.risk_measure]}. {{numref}}`tab-procedures` has every "
        "measure, and {numref}`fig-procedure-trade-off` sets risk and stability against catch.",
        "\n".join(lines),
    )


def _risk(found: ClosedLoopResults, item: ProcedureResults) -> str:
    """The risk that a procedure is judged by, with its Monte Carlo interval."""
    risk = item.monte_carlo[found.risk_measure]
    return f"{percent(risk.estimate)} (between {percent(risk.lower)} and {percent(risk.upper)})"


def _bias(item: ProcedureResults) -> str:
    """Which way the refits miss the true status, if that is clear of Monte Carlo error."""
    bias = item.monte_carlo.get("assessment_bias")
    if bias is None or bias.lower is None or bias.upper is None or bias.lower <= 0 <= bias.upper:
        return ""
    size = abs(bias.estimate or 0)
    if round(size, 2) == 0:
        return ""
    direction = "overstate" if bias.lower > 0 else "understate"
    return f"Its refits {direction} the stock's status by {percent(size)} of its true value."


def _failures(item: ProcedureResults) -> str:
    if not item.failed_fits:
        return ""
    return f"Of its {item.refits:,} refits, {item.failed_fits:,} failed and kept the last catch."


def procedures(report: Report) -> str:
    """What each procedure does, and how a refit differs from the report's own fit."""
    found = report.results.closed_loop
    if found is None or found.not_run:
        return ""
    lines = [
        sentences(f"- **{literal(item.name)}.**", _rule(item), _timing(item), *_limits(item))
        for item in found.procedures
    ]
    refits = ""
    if found.refits:
        refits = sentences(
            "A refit is by maximum likelihood, and starts from the one before. It fails if it does "
            "not converge, or if stock size runs to a bound or is too vague to use. Between its "
            "last year of data and the year that it advises on, it projects the reported catches.",
            "The report's own advice is from the posterior, which is too slow to sample each year."
            if report.posterior_leads
            else "",
        )
    return paragraphs("\n".join(lines), refits)


def _rule(item: ProcedureResults) -> str:
    """How a procedure turns what it sees into a catch."""
    given: dict = item.settings
    if item.kind == "constant-catch":
        return f"The catch is {tonnes(given['catch_t'])} a year."
    if item.kind == "index-target":
        years = counted(int(given["recent_years"]), "year")
        return (
            f"The catch is {tonnes(given['catch_t'])}, times the mean of "
            f"“{literal(given['series'])}” in its last {years} over a target of "
            f"{number(given['index_target'])}."
        )
    buffer = "" if given["buffer"] == 1 else f", with a buffer of {number(given['buffer'], 2)}"
    if item.kind == "index-ratio":
        return (
            f"The last catch is scaled by the mean of “{literal(given['series'])}” in its last two "
            f"years over that in the three before{buffer}."
        )
    rule = (
        f"the control rule, with its limit at {percent(given['limit_depletion'])} and its target "
        f"at {percent(given['target_depletion'])}{buffer}"
    )
    if item.kind == "perfect-information":
        return f"A yardstick: the true stock is known to {rule}."
    return sentences(
        f"The model is refitted, and feeds {rule}.",
        f"The catch is at percentile {number(given['percentile'], 2)}."
        if given["percentile"] != 50
        else "",
        "This is the rule behind the advice." if item.is_advised_rule else "",
    )


def _timing(item: ProcedureResults) -> str:
    """How often a procedure acts, and how old its data then are."""
    if item.kind == "constant-catch":
        return ""
    given: dict = item.settings
    interval = int(given["interval_years"])
    age = max(int(given["data_lag_years"] + given["management_lag_years"]), 1)
    often = "each year" if interval == 1 else f"every {interval} years"
    if item.kind == "perfect-information":
        return (
            f"The rule sets F {often}, from the true status {counted(age, 'year')} before, and the "
            "catch is what that F takes from the true stock."
        )
    return f"The catch is set {often}, from what was known {counted(age, 'year')} before."


def _limits(item: ProcedureResults) -> list[str]:
    """A sentence for each cap, floor or ceiling, and for any tuning."""
    given: dict = item.settings
    forms = {
        "most_increase": ("It may rise by at most {} at a time.", percent),
        "most_decrease": ("It may fall by at most {} at a time.", percent),
        "least_catch_t": ("It is never under {}.", tonnes),
        "most_catch_t": ("It is never over {}.", tonnes),
    }
    said = [words.format(form(given[key])) for key, (words, form) in forms.items() if key in given]
    if (tuned := item.tuned) and tuned.reached:
        said.append(
            f"Its `{tuned.setting}` of {number(tuned.value)} is the boldest "
            f"{'in the range searched ' * tuned.at_end}that keeps the {RISKS[tuned.measure]} "
            f"within {as_set(tuned.risk)}."
        )
    return said


def truth(report: Report) -> str:
    """What stands for the true stock, what data it yields, and how it departs from the model."""
    found = report.results.closed_loop
    if found is None or found.not_run:
        return ""
    options: Truth = report.assessment.settings.closed_loop.truth
    departures = _departures(report, options, found)
    closing = "No misreporting, drift in catchability or error in taking the catch is simulated."
    if departures:
        closing = "The truth departs from what the assessment assumes:"
    while_closed = ""
    if any(item.years_closed for item in found.procedures):
        while_closed = "Those data go on arriving while the fishery is closed, as if by a survey."
    return paragraphs(
        *(_one_truth(report, item, options, len(found.truths)) for item in found.truths),
        sentences(while_closed, closing),
        "\n".join(f"- {line}" for line in departures),
    )


def _one_truth(report: Report, item: TruthSummary, options: Truth, count: int) -> str:
    """One truth's parameters, random variation and data."""
    what = "this assessment's model"
    if item.name in report.assessment.settings.scenarios:
        what = f"the {item.model} model of the scenario “{literal(item.name)}”"
    share = f"In {counted(item.replicates, 'replicate')}, the" if count > 1 else "The"
    variation = "It does not vary from year to year."
    if item.recruitment_sd:
        variation = (
            f"Its yearly deviations have a standard deviation of {decimals(2)(item.recruitment_sd)}"
            " on the log scale, and an autocorrelation of "
            f"{decimals(2)(item.recruitment_autocorrelation)}."
        )
    sources = []
    for source in item.monitored:
        words = _SOURCES[source.kind].format(literal(source.name))
        sources.append(words + f" every {source.every_years} years" * (source.every_years > 1))
    errors = "the errors that were fitted"
    if options.index_sd is not None:
        errors = f"an error of {exact(options.index_sd)} in each log index"
    data = f"It yields {listing(['the catch', *sources], most=12)}, with {errors}."
    return sentences(
        f"{share} true stock is {what}, with {_DRAWN[item.drawn_from]}.", variation, data
    )


def _departures(report: Report, options: Truth, found: ClosedLoopResults) -> list[str]:
    """Each option that makes the truth harder to manage, in a sentence."""
    names = dict.fromkeys(name for item in found.truths for name in item.distorted_series)
    series = listing(f"“{literal(name)}”" for name in names)
    said = []
    if options.unreported_catch:
        said.append(f"The true catch is {exact(1 + options.unreported_catch)} times that reported.")
    if options.catch_error_cv:
        said.append(f"The catch misses its limit with a CV of {percent(options.catch_error_cv)}.")
    if options.catchability_creep_per_year and series:
        creep = exact(100 * options.catchability_creep_per_year)
        said.append(f"The catchability of {series} changes by {creep}% a year.")
    if options.index_power != 1 and series:
        said.append(f"The stock is raised to the power {exact(options.index_power)} in {series}.")
    if poor := options.poor_recruitment:
        first = found.year[0] + poor.after_years
        span = report.assessment.calendar.span(first, first + poor.years - 1)
        what = "Recruitment" if report.has_recruitment else "The biomass that each year leaves"
        said.append(f"{what} is {percent(poor.multiplier)} of its usual level in {span}.")
    return said
