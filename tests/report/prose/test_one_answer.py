"""What a report says, on one small made-up stock and edited copies of its results."""

import re
from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import lognorm

from analysis.commands.build_all import _entry
from analysis.commands.terminal import print_results
from analysis.core.estimates import Value
from analysis.core.formatting import ordinal, tonnes
from analysis.report import figures, open_report, prose, tables
from analysis.report.prose import plain_doubts
from analysis.report.tables.compositions import _median
from analysis.report.tables.economics import _recent_mean
from analysis.report.tables.evaluation import _median_and_range
from analysis.report.tables.published import _agreement
from analysis.results import Rebuilt
from analysis.results.economics import MEDIAN
from analysis.workflow.pool import Pool
from tests.folders import BRIEF, write_assessment

TONNES = r"\d[\d,.]*\N{NO-BREAK SPACE}t"
LEADS = ["posterior", "likelihood"]


@pytest.fixture(scope="module")
def reports(tmp_path_factory):
    """A report that the posterior leads, and one whose steps are too long to converge."""

    def report(**settings):
        folder = write_assessment(
            tmp_path_factory.mktemp("stock"),
            recruitment={"deviations": "random"},
            advice={"percentile": 35},
            diagnostics=BRIEF["diagnostics"] | {"self_tests": 3},
            scenarios={"steep": {"settings": {"parameters": {"xi": {"fixed": 2}}}}},
            **settings,
        )
        return open_report(folder, quick=True, pool=Pool(1))

    found = {
        "posterior": report(),
        "likelihood": report(sampling=BRIEF["sampling"] | {"target_accept": 0.05}),
    }
    assert [item.headline.estimator for item in found.values()] == LEADS
    return found


@pytest.fixture
def report(reports):
    """A copy of the report that the posterior leads, whose results a test may edit."""
    return copy_of(reports["posterior"])


def copy_of(report):
    return replace(report, results=report.results.model_copy(deep=True))


def own_estimates(report, lead):
    """An estimator's depletion and reference points, read without the report's help."""
    results = report.results
    if lead == "posterior":
        return results.posterior.depletion, results.posterior.reference_points
    return results.depletion, results.reference_point_intervals


def summary_text(report):
    parts = [prose.summary.headline, prose.summary.trust, prose.summary.basis]
    return " ".join(part(report) for part in parts)


def line(figure, label, panel=0):
    (found,) = [item for item in figure.drawing.axes[panel].lines if item.get_label() == label]
    return np.array(found.get_ydata())


@pytest.mark.parametrize("percentile", [35, 50])
@pytest.mark.parametrize("lead", LEADS)
def test_the_summary_has_one_status_and_one_catch(reports, lead, percentile):
    report = copy_of(reports[lead])
    headline = report.headline
    assert headline.advised_catch_t < 0.98 * headline.rule_catch_t.estimate
    if percentile == 50:
        headline.advised_catch_t = headline.rule_catch_t.estimate
        headline.advice_percentile = 50
        headline.chance_above_rule = 0.5
    depletion, points = own_estimates(report, lead)
    text = summary_text(report)

    assert re.findall(r"(\d+%) of (?:its )?unfished", text) == [f"{depletion.estimate[-1]:.0%}"]
    last_catch = 70
    amounts = [headline.advised_catch_t, last_catch, points["yield_at_target_t"].estimate]
    assert re.findall(TONNES, text) == [tonnes(amount) for amount in amounts]
    assert f"the {percentile}th percentile" in text
    assert f"known exactly, is {percentile}%." in text
    assert "disagree" not in prose.summary.headline(report)

    status = tables.status(report).values.set_index("Indicator")["Estimate"]
    assert status.iloc[0] == depletion.estimate[-1]
    assert status["Maximum sustainable yield (MSY)"] == points["msy_t"].estimate
    next_year = status[status.index.str.contains("2016")].to_dict()
    assert next_year == {
        f"Advised catch in 2016 ({percentile}th percentile)": headline.advised_catch_t
    }


@pytest.mark.parametrize("lead", LEADS)
def test_figures_and_tables_follow_the_headline(reports, lead):
    report = reports[lead]
    depletion, points = own_estimates(report, lead)
    label = {"posterior": "Posterior median", "likelihood": "Maximum likelihood value"}[lead]
    assert line(figures.depletion(report), label) / 100 == pytest.approx(depletion.estimate)
    assert line(figures.fishing_mortality(report), "Target F")[0] == points["f_target"].estimate
    assert line(figures.yield_curve(report), "MSY") == [points["msy_t"].estimate]
    past = line(figures.projections(report), "Past estimate")
    assert past[-1] / 100 == pytest.approx(depletion.estimate[-1])
    assert tables.annual(report).values["Share of unfished"].tolist() == depletion.estimate
    assert tables.reference_points(report).values[label][0] == points["msy_t"].estimate
    assert f"MSY is {tonnes(points['msy_t'].estimate)}" in prose.results.reference_points(report)

    facts = _entry("stock", report.assessment, report.results).facts
    assert facts["Stock status"] == f"{depletion.estimate[-1]:.0%} of unfished"
    assert facts["Advised catch (35th percentile)"] == tonnes(report.headline.advised_catch_t)


def test_the_likelihood_is_never_called_the_posterior(reports):
    report = reports["likelihood"]
    for part in (prose.summary.headline, prose.results.convergence, prose.methods.posterior):
        assert "by maximum likelihood, because the posterior did not converge" in part(report)
    shown = [tables.status, tables.strategies, figures.projections, figures.risk, figures.biomass]
    texts = [block(report).caption for block in shown]
    texts += [prose.projections.strategies(report), prose.methods.control_rule(report)]
    assert not re.search("posterior|credible", " ".join(texts), flags=re.IGNORECASE)
    assert "normal approximation" in prose.projections.strategies(report)
    assert "did not converge" in tables.estimators(report).caption


@pytest.mark.parametrize(
    ("gap", "said"), [(2, "above .* by more than"), (-0.7, "below .* by less than")]
)
def test_the_other_estimator_is_compared_in_the_results_alone(report, gap, said):
    before = prose.summary.headline(report) + prose.discussion.status(report)
    median = report.results.posterior.depletion.at(-1)
    fitted = report.results.depletion.estimate[-1] = median.estimate + gap * median.se
    assert re.search(said, prose.results.estimators(report))
    row = tables.estimators(report).values.iloc[0]
    assert (row["Maximum likelihood"], row["Posterior median"]) == (fitted, median.estimate)
    assert line(figures.estimators(report), "Maximum likelihood")[-1] == 100 * fitted
    assert prose.summary.headline(report) + prose.discussion.status(report) == before


@pytest.mark.parametrize(("earlier", "said"), [(0.1, "risen from 10%"), (0.9, "fallen from 90%")])
def test_biomass_rose_or_fell(report, earlier, said):
    report.results.posterior.depletion.estimate[-6] = earlier
    assert f"It has {said} in 2010." in prose.results.biomass(report)


@pytest.mark.parametrize(
    ("depletion", "said"),
    [(0.1, "below the limit"), (0.4, "between the limit and"), (0.7, "at or above the target")],
)
def test_the_stock_is_placed_against_its_limit_and_target(report, depletion, said):
    report.headline.depletion.estimate = depletion
    assert f"That is {said}" in prose.summary.headline(report)
    assert f"estimated to be {said}" in prose.discussion.status(report)


@pytest.mark.parametrize(
    ("ratio", "fishing", "stock"), [(2, "above", "below"), (0.5, "below", "above")]
)
def test_fishing_and_catch_are_above_or_below(report, ratio, fishing, stock):
    points = report.results.posterior.reference_points
    points["f_over_f_target"] = Value(estimate=ratio, lower=0.9 * ratio, upper=1.1 * ratio)
    points["msy_t"] = Value(estimate=report.recent_catch_t / ratio)
    assert re.search(
        f"was {fishing} the target rate.*settle {stock}", prose.discussion.status(report)
    )
    assert f"is {fishing} the estimate of MSY" in prose.results.reference_points(report)


def test_advice_that_cannot_be_given_is_not_replaced(reports):
    report = copy_of(reports["likelihood"])
    report.headline.advised_catch_t = None
    assert "No catch is advised for 2016" in prose.summary.headline(report)
    assert prose.facts.facts(report)["advised_catch"] == "undefined"


def test_what_changed_compares_headlines(report):
    earlier = report.results.model_copy(deep=True)
    earlier.posterior.depletion.estimate[-1] = 0.31
    earlier.headline.advised_catch_t = 123
    earlier.depletion.estimate[-1] = 0.22
    earlier.reference_points["advised_catch_t"] = 456
    advised = tonnes(report.headline.advised_catch_t)

    text = prose.changes.headline(replace(report, earlier=earlier))
    assert re.findall(r"\d+%", text) == ["31%", f"{report.headline.depletion.estimate:.0%}"]
    assert re.findall(TONNES, text) == [tonnes(123), advised]

    earlier.headline = None
    text = prose.changes.headline(replace(report, earlier=earlier))
    assert "at 22% of unfished" in text
    assert re.findall(TONNES, text) == [tonnes(456), advised]
    assert "earlier figures were by maximum likelihood, and these are from the posterior" in text


def test_the_summary_gives_scenarios_as_a_difference(report):
    base, steep = (item.run.annual["depletion"] for item in report.results.scenarios.runs)
    steep.estimate[-1] = base.estimate[-1] - 0.07
    assert "by −7 percentage points" in prose.scenarios.brief(report)


def test_projections_show_their_medians_and_are_not_the_advice(report):
    rule = report.results.projections[-1]
    (paths,) = tables.projection_paths(report)
    assert paths.values["Control rule: catch (t)"].tolist() == rule.stochastic.catch_t.estimate
    assert "not the advice" in paths.caption
    assert not any("2016" in header for header in tables.strategies(report).values)
    final = rule.stochastic.depletion.estimate[-1]
    assert re.search(
        rf"Control rule.\*\* Median biomass in \d+ is {final:.0%}",
        prose.projections.strategies(report),
    )


def test_the_centring_of_recruitment_is_stated(report):
    future = report.results.future_recruitment
    future.sd = 0.6
    future.share_of_half_variance = 0.5
    future.uncentred_depletion = 1.2
    text = prose.projections.recruitment(report)
    assert r"50% of $\sigma^2 / 2$ is taken off each log deviation, which is 0.090" in text
    assert "otherwise be 120%" in text


def test_a_lognormal_prior_is_shown_as_one(report):
    assert "Lognormal, mean 0.5, SD 0.4" in tables.priors(report).values["Prior"].tolist()
    assert "median of 0.39 (95% from 0.10 to 1.55)" in prose.methods.likelihood(report)
    priors = [p for p in report.setup.parameters if p.estimated and p.prior]
    panel = [p.name for p in priors].index("sigma_r")
    x, y = figures.prior_and_posterior(report).drawing.axes[panel].lines[0].get_data()
    density = lognorm(s=np.log(1.64) ** 0.5, scale=0.5 / 1.64**0.5).pdf(x)
    assert y / y.max() == pytest.approx(density / density.max())


def test_the_self_test_covers_msy_and_advice(report):
    figure = figures.self_test(report)
    points = report.results.reference_points
    truths = [
        100 * report.results.depletion.estimate[-1],
        points["msy_t"],
        points["advised_catch_t"],
    ]
    assert [line(figure, "Truth", panel)[0] for panel in range(3)] == truths
    assert re.search("for MSY and .* for advice", prose.diagnostics.finding(report, "self_test"))


@pytest.mark.parametrize("failed", [True, False])
def test_a_failed_search_is_not_blamed_on_the_data(report, capsys, failed):
    report.results.stock_size_determined = False
    report.results.search_failed = failed
    print_results(report.results)
    printed = capsys.readouterr().out
    for text in (printed, prose.discussion.status(report), prose.results.convergence(report)):
        assert ("search for the best fit failed" in text) == failed
    assert ("data do not determine" in printed) != failed


@pytest.mark.parametrize("lead", LEADS)
def test_the_terminal_leads_with_one_catch(reports, capsys, lead):
    report = reports[lead]
    depletion, points = own_estimates(report, lead)
    print_results(report.results)
    printed = capsys.readouterr().out
    opening, _, rest = printed.partition(report.headline.basis)
    assert f"Biomass in 2015: {depletion.estimate[-1]:.0%}" in opening
    assert f"MSY: {tonnes(points['msy_t'].estimate)}" in opening
    assert f"{tonnes(report.headline.advised_catch_t)} (35th percentile; 35% chance" in opening
    assert "log_r0" in rest
    assert tonnes(report.headline.rule_catch_t.estimate) not in opening
    assert "next year" not in rest


def test_a_missing_value_is_neither_zero_nor_a_miss(report):
    assert _recent_mean(report, [9, 9, None, 2, 4, None, 6]) == 4
    assert _recent_mean(report, [None] * 7) is None
    assert _median(np.array([np.nan, 2, 4])) == 3
    assert _median(np.array([np.nan])) is None
    spread = [1.0] * 6
    spread[MEDIAN] = None
    assert _median_and_range(spread).estimate is None
    assert _agreement(Rebuilt(value=Value(estimate=None), agrees=None)).text == "Undefined"


def test_ordinals():
    expected = ["1st", "2.5th", "11th", "22nd", "33rd", "50th"]
    assert [ordinal(value) for value in (1, 2.5, 11, 22.0, 33, 50)] == expected


def first_page(report):
    page = prose.first_page
    parts = [page.at_a_glance, page.reservations, page.outlook, page.basis]
    figure = figures.status(report)
    return " ".join(part(report) for part in parts) + (figure.caption if figure else "")


@pytest.mark.parametrize("lead", LEADS)
def test_the_first_page_has_the_headline_and_no_technical_word(reports, lead):
    report = copy_of(reports[lead])
    for check in report.results.checks:  # every check that this fit has, at its wordiest
        check.outcome = "caution" if check.outcome == "pass" else check.outcome
        check.remedy = "Set order to fish-then-grow, or fix `log_r0`."
    text = first_page(report)
    assert set(re.findall(r"(\d+%) of (?:its )?unfished", text)) == {
        f"{report.headline.depletion.estimate:.0%}"
    }
    assert f"advised catch for 2016 is {tonnes(report.headline.advised_catch_t)}" in text
    assert ("do not use" in text) == (lead == "likelihood")
    every_doubt = " ".join(plain_doubts.doubts(report, "caution"))
    assert not re.search(r"posterior|likelihood|\w\\?_\w|Set order", text + every_doubt)


def test_failed_diagnostics_lead_the_verdict(report):
    for score in report.results.diagnostics.scorecard[:3]:
        score.outcome = "fail"
    verdict = prose.first_page.at_a_glance(report).rpartition("Trust: ")[2]
    assert verdict.startswith("use with care")
    assert verdict.index("3 failed") < verdict.index("The fit")


def test_the_range_of_advice_holds_the_advice(report):
    trial = report.results.assumptions.trials[1]
    trial.allowed, trial.status, trial.advised_catch_t = True, "ok", 1.0
    del report.results.assumptions.trials[2:]
    text = prose.first_page.basis(report).replace("\\", "")
    assert f"from {tonnes(1)} to {tonnes(report.headline.advised_catch_t)}" in text


@pytest.mark.parametrize(("decline", "said"), [(0.3, False), (0.97, True)])
def test_the_advice_says_when_biomass_is_likely_to_fall(report, decline, said):
    for option in report.results.what_if.options:
        option.decline = decline if option.is_advice else 1 - decline
    assert ("the chance of a fall" in prose.first_page.at_a_glance(report)) == said


def test_every_state_that_ends_below_the_limit_is_named(report):
    options = report.results.what_if.options
    for option in options:
        for path in option.by_state:
            path.depletion[-1] = 0.9
    assert "above the limit of 20% in every state" in prose.options.decision(report)
    for path in options[-1].by_state[:2]:
        path.depletion[-1] = 0.01
    named = re.findall(r"In the (\w+) state", prose.options.decision(report))
    assert named == ["low", "middle"]
