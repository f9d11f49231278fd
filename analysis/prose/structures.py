"""What other models make of the same stock."""

from analysis.blocks import literal, paragraphs, sentences
from analysis.diagnostics.scorecard import BETTER_OPTIMUM
from analysis.formatting import counted, listing, percent, with_interval
from analysis.models import load
from analysis.report import Report
from analysis.review_results import Structure


def overview(report: Report) -> str:
    if not (found := report.results.structures):
        return ""
    main = with_interval(report.results.depletion.at(-1), percent) if report.determined else None
    measures = sorted({item.biomass for item in found} - {report.model.biomass})
    return paragraphs(
        sentences(
            "A result that holds only under one model's structure is weak. This appendix fits "
            f"{counted(len(found), 'other model')} to the same catch and indices, by maximum "
            "likelihood ({numref}`fig-structures`). No advice is drawn from them.",
            report.results.draft and "A draft fits only the first scenario of each.",
            report.results.scenarios
            and "The scenarios here have their own numbers, which are not those of "
            "{doc}`scenarios`.",
        ),
        sentences(
            f"The main model puts {report.model.biomass} in {report.year(-1)} at {main} of "
            f"unfished."
            if main
            else "The main model leaves the size of the stock undefined.",
            *(f"{literal(item.name)}: {_status(item)}" for item in found),
            main
            and measures
            and f"The main model measures {report.model.biomass}, which fishing need not lower as "
            f"it does {listing(measures)}, so some difference is to be expected.",
        ),
        report.results.data_status == "simulated"
        and report.assessment.published
        and report.assessment.published.comparison
        and "The simulated size samples describe the same simulated stock as the indices do. They "
        "were not made to match the published results of these models, which the tables give, and "
        "so the models can be expected to agree better here than they did there.",
    )


def brief(report: Report) -> str:
    """For the summary."""
    found = report.results.structures
    runs = [s.run for item in found for s in item.runs if s.run and s.converged]
    total = sum(len(item.runs) for item in found)
    if not runs:
        return "No fit of {doc}`other models <structures>` converged." * bool(total)
    count = (
        f"Of {counted(total, 'fit')} of {{doc}}`other models <structures>`, {len(runs)} converged"
    )
    if not any(item.runs[0].converged for item in found):
        return f"{count}, but none under its model's usual assumptions."
    least, *_, most = [percent(x) for x in sorted(r.last().estimate or 0 for r in runs * 2)]
    measure, *others = {item.biomass for item in found}
    return sentences(
        f"{count}, with final {'biomass' if others else measure} "
        f"{f'at {most}' if least == most else f'from {least} to {most}'} of unfished.",
        len(runs) < total and "That range leaves out the assumptions under which they did not.",
    )


def models(report: Report) -> list[str]:
    texts = []
    for place, item in enumerate(report.results.structures, 1):
        good = sum(run.converged for run in item.runs)
        texts.append(
            sentences(
                f"**{literal(item.name)}.**",
                item.runs[0].run is not None and _outline(report, item),
                f"Of {counted(len(item.runs), 'scenario')}, {good} converged "
                f"({{numref}}`tab-structures-{place}`).",
                _jitter(item),
            )
        )
    return texts


def _status(item: Structure) -> str:
    first = item.runs[0]
    if first.run and first.converged:
        return f"{item.biomass} is at {with_interval(first.run.last(), percent)}."
    if first.run is None:
        return f"it could not be fitted. {literal(first.error or '')}"
    if not first.run.stock_size_determined:
        return "stock size is undefined."
    return f"it did not converge. {literal(first.run.failures[0].finding)}"


def _outline(report: Report, item: Structure) -> str:
    assessment = report.assessment
    setup = load(assessment.folder, through=assessment.through, scenario=item.name)
    model, samples = setup.describe(), setup.assessment.compositions
    sampled = [
        f"“{literal(str(name))}” ({counted(rows.year.nunique(), 'year')} in "
        f"{assessment.calendar.span(rows.year.min(), rows.year.max())})"
        for name, rows in ([] if samples is None else samples.groupby("name", sort=False))
    ]
    return sentences(
        f"This is the {model.name}. {model.outline}",
        sampled and f"It is fitted to the size samples of {listing(sampled)}.",
    )


def _jitter(item: Structure) -> str:
    same = sum(gap is not None and abs(gap) < BETTER_OPTIMUM for gap in item.jitter)
    starts = counted(len(item.jitter), "random start")
    return f"Of {starts} for scenario 1, {same} reached its optimum." * bool(item.jitter)
