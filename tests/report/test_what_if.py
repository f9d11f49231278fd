"""The catch options, the decision table, the sliders' data and the tables of the record."""

from dataclasses import replace

import jupytext
import numpy as np
import pytest

from analysis.advice.options import Sizes, state_members
from analysis.core.formatting import tonnes
from analysis.models import load
from analysis.report import Report, figures, open_report, prose, tables
from analysis.report.publish.notebooks import _checked_parameters
from analysis.workflow.base_fit.saved import Options, saved_results
from analysis.workflow.base_fit.what_if import saved_what_if
from analysis.workflow.pool import Pool
from tests.folders import BRIEF, ROOT
from tests.reviewed import projected, write_reviewed

# Steps this long leave the chains unconverged, so that the likelihood leads.
SETTINGS = {
    "posterior": {},
    "likelihood": {"sampling": BRIEF["sampling"] | {"target_accept": 0.05}},
}


def sampled(folder):
    """A report with the sliders and options, and without the refits that they do not need."""
    setup = load(folder)
    saved = saved_results(setup, Options(mcmc=True, quick=True))
    results = saved.results.model_copy(update={"what_if": saved_what_if(setup, saved)})
    return Report(setup, results, saved.directory)


@pytest.fixture(scope="module", params=SETTINGS)
def report(request, tmp_path_factory):
    found = sampled(write_reviewed(tmp_path_factory.mktemp("stock"), **SETTINGS[request.param]))
    assert found.headline.estimator == request.param
    return found


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    folder = write_reviewed(tmp_path_factory.mktemp("stock"))
    return open_report(folder, quick=True, pool=Pool(1))


def edited(report, **changes):
    return replace(report, results=report.results.model_copy(update=changes))


def test_the_middle_column_is_the_projection_and_the_states_are_in_order(report, tmp_path):
    options = tables.catch_options(report).values.set_index("Option")
    catches = options["Catch in 2016"]
    strategies = [{"rule": "constant-catch", "catch_t": catch} for catch in catches]
    projections = projected(tmp_path, SETTINGS[report.headline.estimator], strategies=strategies)
    decision = tables.decision(report).values
    for name, projection in zip(catches.index, projections.projections, strict=True):
        medians = projection.stochastic.depletion.estimate
        middle = decision[decision.Option == name]["Middle (50th percentile): share of unfished"]
        assert middle.tolist() == pytest.approx(medians[:3], rel=1e-12)
        assert options["Biomass in 2017"][name] == pytest.approx(medians[1], rel=1e-12)
        assert options["Below limit in 2017"][name] == projection.stochastic.below_limit[1]
    by_state = decision.filter(like="biomass (t)").to_numpy()
    assert by_state.shape == (1 + 3 * len(catches), 3)
    assert (np.diff(by_state) > 0).all()


def test_the_states_have_their_medians_at_the_stated_percentiles():
    last_t = np.random.default_rng(2).permutation(np.linspace(0, 100, 2000))
    for percentile, rows in state_members(Sizes(last_t, unfished_t=last_t)).items():
        assert np.median(last_t[rows]) == pytest.approx(percentile, abs=0.05)


def test_the_advice_is_exact_wherever_it_shows(report):
    advised = report.headline.advised_catch_t
    found = report.results.what_if
    assert [item.catch_t for item in found.options if item.is_advice] == [advised]
    assert [item.catch_t for item in found.catches if item.is_advice] == [advised]
    (own,) = [rule for rule in found.rules if rule.is_advice]
    assert own.advised_catch_t == advised
    assert own.risk == report.results.projections[-1].stochastic
    assert tonnes(advised) in prose.options.catch_options(report)


def test_another_rule_advises_what_a_report_with_that_rule_would(report, tmp_path):
    rule = report.results.what_if.rules[0]
    other = projected(
        tmp_path,
        SETTINGS[report.headline.estimator],
        target_depletion=rule.target_depletion,
        buffer=rule.buffer,
    )
    assert rule.advised_catch_t == pytest.approx(other.headline.advised_catch_t, rel=1e-9)
    assert rule.risk == other.projections[-1].stochastic


def test_more_catch_means_more_f_and_a_likelier_decline(report):
    options = tables.catch_options(report).values
    assert options["Change in catch"].tolist() == pytest.approx(options["Catch in 2016"] / 70 - 1)
    assert (np.diff(options["F in 2016"]) > 0).all()
    assert (np.diff(options["Chance of decline"]) >= 0).all()
    now = report.headline.depletion.estimate
    change = options["Biomass in 2017"] / now - 1
    assert options["Change in biomass"].tolist() == pytest.approx(change, abs=0.02)
    # The annual model takes its catch after half a year of natural mortality, which is 0.25.
    next_t = report.results.what_if.options[0].by_state[1].biomass_t[0]
    harvest = options["Catch in 2016"] / (next_t * np.exp(-0.125))
    assert options["F in 2016"].tolist() == pytest.approx(-np.log1p(-harvest), rel=1e-3)


def test_a_one_year_projection_still_gives_options_over_three(tmp_path):
    found = sampled(write_reviewed(tmp_path, advice={"projection_years": 1})).results.what_if
    assert (found.year, found.option_years) == ([2016], [2016, 2017, 2018])
    assert found.options[0].depletion.estimate[:1] == found.catches[0].risk.depletion.estimate


def test_a_doubtful_fit_is_labelled_in_every_chart_and_table(whole):
    report = edited(whole, status="unreliable", rests_on=["the prior on steepness"])
    charted = (figures.what_if, figures.depletion, figures.scenario_paths, figures.past_assessments)
    for figure in charted:
        assert "Unreliable fit · Rests on the prior on steepness" in figure(report).chart["caveats"]
    for table in (tables.catch_options, tables.decision, tables.management):
        assert "**The fit is unreliable.** **This result" in table(report).caption


def test_without_a_stock_size_nothing_depends_on_one(whole):
    report = edited(whole, stock_size_determined=False, projections=[], what_if=None)
    saved = replace(saved_results(whole.setup, Options()), results=report.results)
    assert saved_what_if(whole.setup, saved) is None
    for part in (figures.what_if, figures.past_assessments, tables.catch_options, tables.decision):
        assert part(report) is None
    assert not prose.options.catch_options(report) + prose.options.decision(report)
    assert "Biomass" not in tables.management(report).cells
    assert tables.past_assessments(report).cells["Final biomass"].tolist() == ["54%", "undefined"]
    assert "fig-past" not in prose.record.past_assessments(report)


def test_a_plain_fit_works_out_no_sliders(whole):
    assert whole.results.what_if
    assert saved_results(whole.setup, Options(mcmc=True, quick=True)).results.what_if is None


def test_management_performance_counts_the_years_over(whole):
    said = prose.record.management(whole)
    assert "limit was above the advice in 2 of 4 years (2013 and 2014)" in said
    assert "catch was above the catch limit in 2 of 4 years (2012 and 2013)" in said
    values = tables.management(whole).values
    assert values.Catch.tolist()[:4] == pytest.approx([70, 80, 80, 70])
    assert values.Biomass.tolist()[:4] == whole.lead.depletion.estimate[-4:]


def test_a_past_release_is_drawn_as_it_reported(whole):
    (past,) = whole.past
    lines = figures.past_assessments(whole).drawing.axes[0].lines
    (drawn,) = [line for line in lines if line.get_label() == "Data to 2015"]
    assert drawn.get_ydata() / 100 == pytest.approx(past.results.depletion.estimate)
    advised = [past.results.reference_points["advised_catch_t"], whole.headline.advised_catch_t]
    assert tables.past_assessments(whole).values["Advised catch"].tolist() == advised


@pytest.mark.parametrize(("book", "takes"), [(".", True), ("tests/releases/14fa85e", False)])
def test_only_a_chapter_that_declares_past_is_given_it(book, takes):
    chapter = jupytext.read(ROOT / book / "book" / "changes.py", fmt="py:percent")
    given = _checked_parameters("changes", chapter, {"quick": True, "past": ["old"]})
    assert ("past" in given) == takes
