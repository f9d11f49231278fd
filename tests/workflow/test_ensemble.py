"""The scenarios' posteriors and their ensemble, and how a report shows them."""

import re
from dataclasses import replace

import jupytext
import numpy as np
import pytest

from analysis import fit
from analysis.advice.reference_points import NAMES
from analysis.core.markup import Figure
from analysis.inputs.settings import Advice
from analysis.inputs.settings.published import Published
from analysis.models import load
from analysis.report import figures, open_report, prose, tables
from analysis.workflow.base_fit import sampling
from analysis.workflow.pool import Pool
from analysis.workflow.refits import ensembles
from analysis.workflow.refits.scenarios import run_scenarios
from tests.folders import BRIEF, ROOT, write_assessment

VAGUE = {"sigma_index": {"fixed": 1.5}}
CHANGES = {
    "2": {"multipliers": [{"table": "index", "years": [2010, 2015], "by": 1.15}]},
    "same": {},
    "stuck": {"sampling": BRIEF["sampling"] | {"target_accept": 0.05}},
    "vague": {"parameters": VAGUE},
    "assumed": {
        "parameters": VAGUE | {"final_depletion": {"prior": {"median": 0.3, "cv": 0.1}}},
        "sampling": {"draws": 3000},  # it mixes slowly, with one effective draw in fifteen
    },
    "broken": {"biology": {"rho": 7}},
}
SETTINGS = {
    "scenarios": {name: {"settings": change} for name, change in CHANGES.items()},
    "scenario_posteriors": True,
    "sampling": {"warmup": 300, "draws": 400},
    "diagnostics": BRIEF["diagnostics"],
}
SETTINGS["scenarios"]["2"]["description"] = "Higher late catch rates"
SETTINGS["scenarios"]["same"]["ensemble"] = False
LABEL = "ests on the prior for final depletion; the data alone do not determine stock size"


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    folder = write_assessment(tmp_path_factory.mktemp("stock"), **SETTINGS)
    return open_report(folder, pool=Pool(1))


def with_scenarios(report, scenarios):
    return replace(report, results=report.results.model_copy(update={"scenarios": scenarios}))


def runs_of(report):
    return {item.name: item for item in report.results.scenarios.runs}


def chapter(report):
    """Every block that the chapter on scenarios shows."""
    blocks = []
    names = {"report": report, "figures": figures, "prose": prose, "tables": tables}
    names["show"] = lambda *shown: blocks.extend(block for block in shown if block)
    for cell in jupytext.read(ROOT / "book" / "scenarios.py", fmt="py:percent").cells:
        if cell.cell_type == "code" and cell.source.startswith("show("):
            exec(cell.source, names)
    return blocks


def test_only_sound_posteriors_are_pooled_and_the_rest_have_a_reason(report):
    assert {name: item.left_out for name, item in runs_of(report).items()} == {
        "Base": "",
        "2": "",
        "same": "the settings say so",
        "stuck": "the chains did not converge",
        "vague": "stock size is undefined",
        "assumed": "",
        "broken": "the model could not be fitted",
    }
    found = report.results.scenarios
    assert (found.posterior_ensemble.members, found.ensemble.members) == (3, 4)
    assert runs_of(report)["vague"].posterior is None
    assert "Scenario stuck did not converge" in prose.ensembles.posteriors(report)


def test_each_posterior_is_that_of_its_own_fit_and_the_chances_are_their_mean(report):
    folder = report.assessment.folder
    alone = {name: fit(folder, scenario=name, mcmc=True).posterior for name in ("2", "assumed")}
    alone["Base"] = report.results.posterior
    for name, posterior in alone.items():
        assert runs_of(report)[name].posterior.annual["depletion"] == posterior.depletion
    pooled = report.results.scenarios.posterior_ensemble
    above = np.mean([posterior.above_target for posterior in alone.values()])
    assert 0.1 < above < 0.9
    assert pooled.above_target == pytest.approx(above, abs=0.002)


def test_the_base_cases_draws_are_reused_and_finished_posteriors_are_kept(
    report, make_folder, monkeypatch
):
    monkeypatch.setattr(sampling, "sample_posterior", lambda *_: pytest.fail("sampled again"))
    assert run_scenarios(report.setup, Pool(1)) == report.results.scenarios

    retargeted = {"other": {"settings": {"advice": {"target_depletion": 0.5}}}}
    folder = make_folder(**SETTINGS | {"scenarios": retargeted})
    base, other = run_scenarios(load(folder), Pool(1)).runs
    assert other.posterior.annual["depletion"] == base.posterior.annual["depletion"]
    assert (
        other.posterior.reference_points["f_target"] != base.posterior.reference_points["f_target"]
    )


def test_a_longer_chain_has_no_more_weight(report):
    rng = np.random.default_rng(1)
    short = rng.lognormal(np.log(0.2), 0.3, (500, 2))
    long = rng.lognormal(np.log(0.7), 0.2, (2000, 3))

    def quantiles(draws, years):
        points = {f"reference_points/{name}": draws[:, -1] for name in NAMES}
        return ensembles.of_draws({"annual/depletion": draws} | points, years)

    members = [quantiles(short, [2001, 2002]), quantiles(long, [2000, 2001, 2002])]
    pooled = ensembles.pooled([runs_of(report)["Base"].run] * 2, members, "posterior", Advice())
    even = np.concatenate([np.tile(short, (4, 1)), long[:, 1:]])
    assert pooled.depletion.year == [2001, 2002]
    assert pooled.depletion.lower == pytest.approx(np.quantile(even, 0.025, axis=0), rel=0.01)
    assert pooled.depletion.upper == pytest.approx(np.quantile(even, 0.975, axis=0), rel=0.01)
    chances = np.histogram(even[:, -1], [0, 0.2, 0.6, np.inf])[0] / len(even)
    found = [pooled.below_limit, pooled.between, pooled.above_target]
    assert found == pytest.approx(chances, abs=0.002)


def test_the_chapter_has_one_ensemble_and_labels_whatever_rests_on_a_prior(report):
    blocks = chapter(report)
    shown = {block.label: block for block in blocks if not isinstance(block, str)}
    text = " ".join(block for block in blocks if isinstance(block, str))
    assert set(re.findall(r"\{numref\}`([\w-]+)`", text)) <= set(shown)
    assert "status and advice are those of the base case" in text
    assert "Ensemble" not in shown["tab-scenarios"].values["Scenario"].tolist()

    pooled = report.results.scenarios.posterior_ensemble
    finals = shown["tab-ensemble"].values["Final biomass"].tolist()
    assert finals == [report.headline.depletion.estimate, pooled.depletion.estimate[-1]]
    bars = shown["fig-ensemble-final"].drawing.axes[0].containers
    areas = [sum(bar.get_height() * bar.get_width() for bar in zone) / 100 for zone in bars]
    expected = [pooled.below_limit, pooled.between, pooled.above_target]
    assert areas == pytest.approx(expected, abs=0.006)

    for label, block in shown.items():
        if label not in ("tab-scenarios", "tab-scenario-checks"):
            assert LABEL in block.caption.replace("\\", ""), label
        if isinstance(block, Figure):
            assert LABEL in block.drawing.legends[0].get_title().get_text(), label
    assert LABEL in prose.scenarios.brief(report).replace("\\", "")

    legend = shown["fig-scenario-paths"].drawing.legends[0]
    assert {"2: Higher late catch rates", "stuck ×"} <= {t.get_text() for t in legend.get_texts()}
    panels = dict(zip(runs_of(report), shown["fig-scenario-biomass"].drawing.axes, strict=True))
    notes = {name: axes.texts[0].get_text() for name, axes in panels.items() if axes.texts}
    assert notes == {"stuck": "not converged", "vague": "undefined", "broken": "failed"}
    median = runs_of(report)["assumed"].posterior.annual["depletion"].estimate
    assert panels["assumed"].lines[0].get_ydata() == pytest.approx(100 * np.array(median))


def test_likelihoods_do_not_stand_in_for_chains_that_fail(report):
    failed = report.results.scenarios.model_copy(update={"posterior_ensemble": None})
    without = with_scenarios(report, failed)
    assert (tables.ensemble(without), figures.ensemble(without)) == (None, None)
    assert "Too few converged" in prose.scenarios.statuses(without)


def test_a_draft_leaves_the_posteriors_out_and_says_so(report):
    found = run_scenarios(report.setup, Pool(1), quick=True)
    assert not any(item.posterior for item in found.runs)
    draft = with_scenarios(report, found)
    for words in (prose.scenarios.overview, prose.scenarios.brief):
        assert "This draft leaves out the scenarios' posteriors" in words(draft)
        assert "This draft" not in words(report)
    assert tables.scenario_posteriors(draft) is None
    assert "4 scenarios, by maximum likelihood" in tables.ensemble(draft).caption


def test_the_published_table_sets_our_posteriors_beside_theirs(report):
    published = Published(
        citation="A made-up report",
        figures=(),
        scenarios={"stuck": {"depletion": 0.5, "msy_t": 90, "converged": True, "plausible": False}},
        ensemble={"depletion": 0.55, "interval": (0.4, 0.7)},
        direction="decreasing",
    )
    setup = replace(report.setup, assessment=replace(report.assessment, published=published))
    results = report.results.model_copy(update={"published": ["a figure"]})
    table = tables.published_scenarios(replace(report, setup=setup, results=results))
    stuck, pooled = table.values.to_dict("records")
    ours = runs_of(report)["stuck"].posterior.annual["depletion"].estimate[-1]
    assert (stuck["Final biomass, published"], stuck["Final biomass, rebuilt"]) == (0.5, ours)
    assert (stuck["Converged, published"], stuck["Converged, rebuilt"]) == ("Yes", "No")
    assert (stuck["Plausible, published"], stuck["Plausible, rebuilt"]) == ("No", "No fault found")
    assert pooled["Final biomass, published"] == 0.55
    assert "40% to 70% as published" in table.caption
    assert "decreasing as published, and increasing as rebuilt" in table.caption
