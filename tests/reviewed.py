"""A small made-up stock with all that a review panel asks for."""

from analysis.models import load
from analysis.workflow.base_fit.saved import Options, saved_results
from tests.folders import BRIEF, ROOT, SETTINGS, write_assessment

ODD_NAME = '</script><a href="x">slow</a>'
ADVICE = {"percentile": 35}
MANAGEMENT = (
    "year,advice_t,limit_t,status\n"
    "2012,55,55,Depleted\n2013,60,75,Recovering\n2014,70,80,Recovering\n2015,75,75,\n2016,80,,\n"
)
PAST_OUTPUT = ROOT / "tests" / "releases" / "14fa85e" / "annual" / "output"


def write_reviewed(folder, **changes):
    """It has random recruitment, two scenarios, past limits and a past assessment."""
    files = {
        "management.csv": MANAGEMENT,
        "text/responses.md": "The panel asked for a steeper curve, which is a scenario here.",
        "text/research.md": "A survey would narrow the interval of {{ depletion_interval }}.",
        "2015/results.json": (PAST_OUTPUT / "results.json").read_bytes(),
    }
    settings = {
        "files": SETTINGS["files"] | {"management": "management.csv"},
        "recruitment": {"deviations": "random"},
        "advice": ADVICE,
        "diagnostics": BRIEF["diagnostics"],
        "scenarios": {
            "steep": {"settings": {"parameters": {"xi": {"fixed": 2}}}},
            ODD_NAME: {"settings": {"biology": {"natural_mortality_per_year": 0.2}}},
        },
        "past_assessments": ["2015"],
    }
    return write_assessment(folder, files, **(settings | changes))


def projected(folder, changes=None, **advice):
    """A draft's results under other advice settings, by the route that `fit --mcmc` takes."""
    setup = load(write_reviewed(folder, advice=ADVICE | advice, **(changes or {})))
    return saved_results(setup, Options(mcmc=True, quick=True)).results
