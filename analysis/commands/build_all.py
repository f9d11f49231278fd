"""The `stockbook build --all` command, which builds every shipped assessment."""

from pathlib import Path

from analysis.commands.build import build, notices
from analysis.formatting import percent, tonnes
from analysis.inputs.assessment import Assessment
from analysis.models import load
from analysis.progress import say
from analysis.publish.shelf import Entry, check_front_page, write_front_page
from analysis.resources import shipped_assessments
from analysis.results import Results, read_results
from analysis.study.saved import RESULTS_FILE


def build_all(
    out: str | Path | None = None,
    *,
    quick: bool = False,
    workers: int | None = None,
    scheduler: str | None = None,
) -> Path:
    """Build every shipped assessment into `out`, by default `_build`. Returns their front page."""
    shelf = Path("_build" if out is None else out).expanduser()
    check_front_page(shelf)
    entries = []
    for name, folder in shipped_assessments().items():
        say(f"Building {name}")
        built = build(folder, shelf / name, quick=quick, workers=workers, scheduler=scheduler)
        entries.append(_entry(name, load(folder).assessment, read_results(built / RESULTS_FILE)))
    return write_front_page(entries, shelf)


def _entry(name: str, assessment: Assessment, results: Results) -> Entry:
    """Return the facts and notices that the front page shows for one assessment."""
    last = results.depletion.at(-1)
    year = assessment.calendar.label(assessment.years[-1])
    facts = {"Model": results.model, "Data to": year, "Stock status": "undefined"}
    if results.stock_size_determined:
        facts["Stock status"] = f"{percent(last.estimate)} of unfished"
        facts["95% confidence interval"] = f"{percent(last.lower)} to {percent(last.upper)}"
        if results.posterior:
            facts["Posterior median"] = percent(results.posterior.depletion.estimate[-1])
        facts["Maximum sustainable yield"] = tonnes(results.reference_points["msy_t"])
        facts["Cautions"] = str(sum(check.outcome == "caution" for check in results.checks))
    return Entry(name, results.title, facts, notices(results))
