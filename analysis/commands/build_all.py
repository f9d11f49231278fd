"""The `stockbook build --all` command, which builds every shipped assessment."""

from pathlib import Path

from analysis.commands.build import build, marked_title, notices
from analysis.core.formatting import interval, ordinal, percent, tonnes
from analysis.core.inline_marks import title_parts
from analysis.core.progress import say
from analysis.core.resources import shipped_assessments
from analysis.inputs.assessment import Assessment
from analysis.models import load
from analysis.report.context import LIKELIHOOD, POSTERIOR
from analysis.report.publish.shelf import Entry, check_front_page, write_front_page
from analysis.results import Results, read_results
from analysis.workflow.base_fit.saved import RESULTS_FILE


def build_all(
    out: str | Path | None = None,
    *,
    quick: bool = False,
    workers: int | None = None,
    scheduler: str | None = None,
    verbose: bool = False,
) -> Path:
    """Build every shipped assessment into `out`, by default `_build`. Returns their front page."""
    shelf = Path("_build" if out is None else out).expanduser()
    check_front_page(shelf)
    entries = []
    for name, folder in shipped_assessments().items():
        say(f"Building {name}")
        built = build(
            folder, shelf / name, quick=quick, workers=workers, scheduler=scheduler, verbose=verbose
        )
        entries.append(_entry(name, load(folder).assessment, read_results(built / RESULTS_FILE)))
    return write_front_page(entries, shelf)


def _entry(name: str, assessment: Assessment, results: Results) -> Entry:
    """Return the facts and notices that the front page shows for one assessment."""
    year = assessment.calendar.label(assessment.years[-1])
    headline = results.headline
    facts = {"Model": results.model, "Data to": year, "Stock status": "undefined"}
    if headline and results.has_stock_size:
        last = headline.depletion
        estimator = POSTERIOR if headline.estimator == "posterior" else LIKELIHOOD
        facts["Estimate"] = estimator.estimate
        facts["Stock status"] = f"{percent(last.estimate)} of unfished"
        facts[estimator.interval] = interval(last, percent)
        facts["Maximum sustainable yield"] = tonnes(headline.msy_t.estimate)
        percentile = ordinal(headline.advice_percentile)
        facts[f"Advised catch ({percentile} percentile)"] = tonnes(headline.advised_catch_t)
        facts["Cautions"] = str(sum(check.outcome == "caution" for check in results.checks))
    return Entry(
        name, results.title, facts, notices(results), title_parts(marked_title(assessment))
    )
