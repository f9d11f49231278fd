"""What other models make of the same stock."""

from analysis.core.formatting import counted, listing, percent, with_interval
from analysis.core.markup import literal, paragraphs, sentences
from analysis.inference.diagnostics.scorecard import BETTER_OPTIMUM
from analysis.models import load
from analysis.report.context import Report
from analysis.report.prose import passages
from analysis.report.prose.facts import by_likelihood, proviso, shifts
from analysis.results.refits import Structure


def comparison(report: Report) -> str:
    """Which other models were fitted, and the status that each gives beside the main model's."""
    if not report.results.structures:
        return ""
    parts = [_design(report), _statuses(report)]
    published = report.assessment.published
    if report.results.data_status == "simulated" and published and published.comparison:
        parts.append(
            "The simulated size samples describe the same simulated stock as the indices do. They "
            "were not made to match the published results of these models, which the tables give, "
            "and so the models can be expected to agree better here than they did there."
        )
    return paragraphs(*parts)


def _design(report: Report) -> str:
    said = [
        f"This appendix fits {counted(len(report.results.structures), 'other model')} to the same "
        "catch and indices, by maximum likelihood ({numref}`fig-structures`). No advice is drawn "
        "from them."
    ]
    if report.results.draft:
        said.append("A draft fits only the first scenario of each.")
    if report.results.scenarios:
        said.append(
            "The scenarios here have their own numbers, which are not those of {doc}`scenarios`."
        )
    return sentences(*said)


def _statuses(report: Report) -> str:
    found = report.results.structures
    said = []
    if report.determined:
        said.append(
            f"The main model puts {report.model.biomass} in {report.year(-1)} at "
            f"{with_interval(report.results.depletion.at(-1), percent)} of unfished"
            f"{proviso(report)}."
        )
        said.append(by_likelihood(report, "The main model's figures here"))
    elif report.results.search_failed:
        said.append("The search for the main model's best fit failed.")
    else:
        said.append("The main model leaves the size of the stock undefined.")
    for item in found:
        said.append(f"{literal(item.name)}: {_status(item)}")
    other_measures = sorted({item.biomass for item in found} - {report.model.biomass})
    if report.determined and other_measures:
        said.append(
            f"The main model measures {report.model.biomass}, which fishing need not lower as "
            f"it does {listing(other_measures)}, so some difference is to be expected."
        )
    return sentences(*said)


def _status(item: Structure) -> str:
    first = item.runs[0]
    if first.run and first.converged:
        status = f"{item.biomass} is at {with_interval(first.run.last(), percent)}."
        if first.run.rests_on:
            status += f" That {literal(first.run.reliance)}."
        return status
    if first.run is None:
        return f"it could not be fitted. {literal(first.error or '')}"
    if not first.run.has_stock_size:
        return "stock size is undefined."
    return f"it did not converge. {literal(first.run.failures[0].finding)}"


def brief(report: Report) -> str:
    """How far other models move final biomass, for the summary, which has only one status."""
    found = report.results.structures
    fits = [fit for item in found for fit in item.runs]
    if not fits:
        return ""
    finals = [fit.run.last().estimate or 0 for fit in fits if fit.run and fit.converged]
    if not finals:
        return "No fit of {doc}`other models <structures>` converged."
    count = (
        f"Of {counted(len(fits), 'fit')} of {{doc}}`other models <structures>`, "
        f"{len(finals)} converged"
    )
    if not any(item.runs[0].converged for item in found):
        return f"{count}, but none under its model's usual assumptions."
    if not report.determined:
        return f"{count}."
    main = report.results.depletion.estimate[-1] or 0
    measures = {item.biomass for item in found}
    measure = found[0].biomass if len(measures) == 1 else "biomass"
    said = [
        f"{count}, with a final {measure} that differs from the main model's "
        f"{report.model.biomass} {shifts(finals, main)} when all are fitted by maximum likelihood."
    ]
    if len(finals) < len(fits):
        said.append("That range leaves out the assumptions under which they did not.")
    return sentences(*said)


def models(report: Report) -> list[str]:
    """A paragraph for each other model: what it is, and how its scenarios converged."""
    texts = []
    for place, item in enumerate(report.results.structures, 1):
        said = [f"**{literal(item.name)}.**"]
        if item.runs[0].run is not None:
            said.append(_outline(report, item))
        converged = sum(run.converged for run in item.runs)
        said.append(
            f"Of {counted(len(item.runs), 'scenario')}, {converged} converged "
            f"({{numref}}`tab-structures-{place}`)."
        )
        said.append(_jitter(item))
        texts.append(sentences(*said))
    return texts


def _outline(report: Report, item: Structure) -> str:
    assessment = report.assessment
    setup = load(assessment.folder, through=assessment.through, scenario=item.name)
    model = setup.describe()
    outline = f"This is the {model.name}. {model.outline}"
    samples = setup.assessment.compositions
    if samples is None or samples.empty:
        return outline
    sampled = []
    for name, rows in samples.groupby("name", sort=False):
        years = counted(rows.year.nunique(), "year")
        span = assessment.calendar.span(rows.year.min(), rows.year.max())
        sampled.append(f"“{literal(str(name))}” ({years} in {span})")
    return f"{outline} It is fitted to the size samples of {listing(sampled)}."


def _jitter(item: Structure) -> str:
    if not item.jitter:
        return ""
    same = sum(gap is not None and abs(gap) < BETTER_OPTIMUM for gap in item.jitter)
    starts = counted(len(item.jitter), "random start")
    return f"Of {starts} for scenario 1, {same} reached its optimum."


# Whole passages, for chapters without the explanation in their Markdown: see `passages`.


def overview(report: Report) -> str:
    """Why other models are fitted, and the status that each gives."""
    return passages.with_opening(passages.STRUCTURES, comparison(report))
