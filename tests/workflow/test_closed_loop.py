"""Harvest procedures in closed loop, against projections, algebra and `stockbook fit`."""

import json
import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import analysis
from analysis.advice.procedures import constrained, index_ratio_catch
from analysis.advice.projections import Start, project
from analysis.fishery.monitoring import programmes
from analysis.inputs.settings import Strategy
from analysis.inputs.settings.closed_loop import ClosedLoop, Procedure
from analysis.inputs.snapshot import dated
from analysis.models import load
from analysis.workflow.base_fit.saved import Options, saved_results
from analysis.workflow.closed_loop import assessor, measures
from analysis.workflow.closed_loop.conditioning import condition, futures
from analysis.workflow.closed_loop.defaults import filled_in, is_advised_rule
from analysis.workflow.closed_loop.ledger import known_through
from analysis.workflow.closed_loop.replicates import History, Manager
from analysis.workflow.closed_loop.run import real_fishery, run_closed_loop
from analysis.workflow.closed_loop.truth import TrueStock
from analysis.workflow.pool import Pool
from tests.folders import CATCH_T, RATES, problems, write_assessment

NO_LAG = {"data_lag_years": 0, "management_lag_years": 0}
STEADY = {"parameters": "estimate", "recruitment_sd": 0, "index_sd": 0}


def write_stock(folder, model="delay-difference", **settings):
    """The small made-up stock, with random recruitment or else as a production model."""
    if model == "delay-difference":
        return write_assessment(folder, **{"recruitment": {"deviations": "random"}} | settings)
    path = write_assessment(folder, model=model, **settings) / "assessment.yml"
    content = json.loads(path.read_text())
    del content["biology"]
    path.write_text(json.dumps(content))
    return folder


class Bench:
    """A fitted stock, on which loops can be run whole or one replicate at a time."""

    def __init__(self, folder):
        self.setup = load(folder)
        self.saved = saved_results(self.setup, Options())
        self.fishery = real_fishery(self.setup, self.saved.results)

    def run(self, procedures, replicates=5, workers=1, **plan):
        plan = ClosedLoop(procedures=procedures, **plan)
        return run_closed_loop(self.setup, self.saved, plan, replicates, Pool(workers))

    def stock(self, replicate=0, **truth):
        truths = condition(self.setup, self.saved, ClosedLoop(truth=truth))
        model, theta, luck = futures(truths, seed=1, replicates=replicate + 1)[replicate]
        return TrueStock(model, model.setup.build(), theta, luck, is_monitored=True)

    def manage(self, stock, years, **procedure):
        results = self.saved.results
        own = filled_in("", Procedure(**procedure), self.setup.assessment, results, [stock.truth])
        return Manager(self.fishery, own, stock).manage(years)


@pytest.fixture(scope="module")
def crab(tmp_path_factory):
    return Bench(write_stock(tmp_path_factory.mktemp("crab")))


@pytest.fixture(scope="module")
def schaefer(tmp_path_factory):
    scenarios = {"rigid": {"settings": {"process_error": False}}}
    folder = tmp_path_factory.mktemp("schaefer")
    return Bench(write_stock(folder, "surplus-production", scenarios=scenarios))


def deviations_met(stock, years):
    """The deviations that an unfished stock meets, which are those of any other."""
    met = []
    for _ in range(years):
        met.append(stock.deviation)
        stock.fish(0)
    return np.array(met)


@pytest.mark.parametrize("bench", ["crab", "schaefer"])
@pytest.mark.parametrize("replicate", [0, 1, 2])
def test_perfect_information_with_no_lag_is_the_open_loop_projection(bench, replicate, request):
    bench = request.getfixturevalue(bench)
    options = {"recruitment_sd": 0.3, "recruitment_autocorrelation": 0.5}
    stock = bench.stock(replicate, **options)
    start = Start(stock.stocks, np.array([stock.depletion[2015]]))
    rule = Strategy(rule="hockey-stick", buffer=0.8 * stock.truth.baseline.f_factor)
    deviations = deviations_met(bench.stock(replicate, **options), years=15)
    open_loop = project(start, rule, bench.setup.assessment.settings.advice, deviations[None])

    closed = bench.manage(stock, 15, kind="perfect-information", buffer=0.8, **NO_LAG)
    assert closed.catch_t == pytest.approx(open_loop.catch_t[0], rel=1e-8, abs=1e-8)
    assert closed.depletion == pytest.approx(open_loop.depletion[0], rel=1e-8)


@pytest.mark.parametrize("harvest_over_r", [0.2, 0.5, 0.7])
def test_a_catch_in_proportion_to_the_index_settles_where_schaefer_says(schaefer, harvest_over_r):
    results = schaefer.saved.results
    r = results.parameters["r"].estimate
    q = results.quantities["catchability:cpue"].estimate
    h = harvest_over_r * r / q
    rule = {"kind": "index-target", "catch_t": h, "index_target": 1, "recent_years": 1}
    found = schaefer.run({"h": rule}, replicates=1, years=200, truth=STEADY).procedures[0]
    assert found.depletion.spread.estimate[-1] == pytest.approx(1 - h * q / r, rel=1e-5)


def test_identical_procedures_agree_whatever_the_order_or_the_number_of_workers(
    schaefer, tmp_path, monkeypatch
):
    rule = {"kind": "model", "interval_years": 3}
    plan = {"years": 6, "replicates": 7, "truth": {"catch_error_cv": 0.1}}
    here = schaefer.run({"a": rule, "other": {"kind": "index-ratio"}, "b": rule}, **plan)
    first, _, second = here.procedures
    assert first.model_dump(exclude={"name"}) == second.model_dump(exclude={"name"})
    assert first.refits == 7 * 2
    assert here.refits == 2 * first.refits

    # A setting that changes nothing keeps these runs from being found in the cache.
    apart = schaefer.run({"a": rule | {"least_catch_t": 0}}, workers=2, **plan).procedures[0]
    unlike = {"settings", "is_advised_rule"}
    assert apart.model_dump(exclude=unlike) == first.model_dump(exclude=unlike)


def test_more_replicates_reuse_those_that_are_done(crab, capsys):
    rule = {"steady": {"kind": "constant-catch", "catch_t": 77}}
    few = crab.run(rule, replicates=5).procedures[0]
    more = crab.run(rule, replicates=10).procedures[0]
    assert "Reusing 1 of 2" in capsys.readouterr().err
    assert more.depletion.examples == few.depletion.examples
    assert more.mean_catch_t == pytest.approx(77)
    assert more.catch_variation == pytest.approx(0, abs=1e-9)


def test_procedures_on_different_schedules_meet_the_same_errors(crab):
    def errors(**procedure):
        noisy = crab.stock()
        exact = crab.stock(index_sd=0)
        for limit_t in crab.manage(noisy, 8, **procedure).limit_t:
            exact.fish(limit_t)
        pairs = zip(noisy.data, exact.data, strict=True)
        return [one.observations[0].value / other.observations[0].value for one, other in pairs]

    yearly = errors(kind="index-ratio")
    assert np.std(yearly) > 0
    assert errors(kind="index-target", interval_years=3) == pytest.approx(yearly)


@pytest.mark.parametrize(
    ("model", "percentile"), [("delay-difference", 50), ("surplus-production", 35)]
)
def test_a_refit_agrees_with_a_fresh_fit_to_the_same_data(model, percentile, tmp_path):
    advice = {"percentile": percentile, "buffer": 0.9}
    bench = Bench(write_stock(tmp_path / "real", model, advice=advice))
    stock = bench.stock(replicate=1, recruitment_sd=0.1)
    history = bench.manage(stock, 9, kind="model", **NO_LAG)
    for added in (3, 8):
        known = known_through(bench.fishery.setup.assessment, stock.data, 2015 + added)
        catch = zip(known.years, known.catch.annual_kg, strict=True)
        index = dated(known.index, known.calendar, series="name", index="value")
        folder = write_stock(tmp_path / str(added), model, advice=advice)
        (folder / "catch.csv").write_text(
            "year,catch_kg\n" + "".join(f"{y},{c}\n" for y, c in catch)
        )
        index[["year", "series", "index"]].to_csv(folder / "index.csv", index=False)

        fresh = analysis.fit(folder).headline
        estimated = history.depletion_ratios[added] * history.depletion[added - 1]
        assert estimated == pytest.approx(fresh.depletion.estimate, rel=2e-3)
        assert history.limit_t[added] == pytest.approx(fresh.advised_catch_t, rel=5e-3)


def test_a_lag_keeps_later_data_from_the_procedure(crab):
    rule = {"kind": "index-target", "catch_t": 100, "index_target": 0.5, "recent_years": 1}
    limits = crab.manage(crab.stock(), 3, data_lag_years=2, management_lag_years=1, **rule).limit_t
    assert limits == pytest.approx([200 * rate for rate in RATES[-3:]])


def test_a_failed_refit_keeps_the_last_catch_and_is_counted(crab, monkeypatch):
    advise = assessor.Assessor.advise

    def fails_in_some_years(self, known, catches_since_t):
        return None if known.years[-1] in (2014, 2016) else advise(self, known, catches_since_t)

    monkeypatch.setattr(assessor.Assessor, "advise", fails_in_some_years)
    history = crab.manage(crab.stock(), 4, kind="model")
    assert history.failed_fits == 2
    assert history.limit_t[0] == CATCH_T[-1] != history.limit_t[1] == history.limit_t[2]

    found = crab.run({"shaky": {"kind": "model", "buffer": 0.987}}, replicates=2, years=4)
    assert (found.procedures[0].failed_fits, found.refits) == (4, 8)
    assert any("50% failed" in warning for warning in found.warnings)


def test_each_departure_of_the_truth_has_the_size_that_it_is_given(crab):
    def lived(**options):
        stock = crab.stock(**STEADY | options)
        for _ in range(6):
            stock.fish(80)
        return stock, np.array([item.observations[0].value for item in stock.data])

    plain, index = lived()
    assert lived(catchability_creep_per_year=0.03)[1] == pytest.approx(
        index * 1.03 ** np.arange(1, 7)
    )
    assert np.diff(np.log(lived(index_power=0.5)[1])) == pytest.approx(np.diff(np.log(index)) / 2)

    hidden, _ = lived(unreported_catch=0.25)
    assert list(hidden.catch_t.values()) == pytest.approx([100] * 6)
    assert [item.landings["pot"].sum() for item in hidden.data] == pytest.approx([80_000] * 6)
    assert hidden.depletion[2021] < plain.depletion[2021]

    poor = crab.stock(**STEADY, poor_recruitment={"multiplier": 0.5, "years": 2, "after_years": 1})
    assert np.exp(deviations_met(poor, 4)) == pytest.approx([1, 0.5, 0.5, 1])


def test_recruitment_and_the_errors_have_the_spreads_that_they_are_given(crab):
    options = {"recruitment_sd": 0.4, "recruitment_autocorrelation": 0.6}
    met = deviations_met(crab.stock(**options), 1500)
    assert met.std() == pytest.approx(0.4, rel=0.1)
    assert np.corrcoef(met[1:], met[:-1])[0, 1] == pytest.approx(0.6, abs=0.06)

    stock = crab.stock(parameters="estimate", recruitment_sd=0, catch_error_cv=0.2)
    taken = np.array([stock.fish(0.001) for _ in range(1500)])
    assert (taken.mean(), taken.std()) == pytest.approx((0.001, 0.0002), rel=0.06)
    index = np.log([item.observations[0].value for item in stock.data[100:]])
    assert index.std() == pytest.approx(crab.saved.results.observations[-1].sd, rel=0.06)


def test_creeping_catchability_makes_the_refits_optimistic_and_lowers_the_stock(crab):
    def outcome(creep):
        truth = {"catchability_creep_per_year": creep}
        return crab.run({"rule": {"kind": "model", "interval_years": 4}}, truth=truth).procedures[0]

    honest, creeping = outcome(0), outcome(0.04)
    assert creeping.assessment_bias > honest.assessment_bias + 0.1
    assert creeping.depletion.spread.estimate[-1] < honest.depletion.spread.estimate[-1] - 0.05


def test_the_truth_may_be_another_model_than_the_one_refitted(tmp_path):
    scenarios = {"simple": {"settings": {"model": "surplus-production"}}}
    bench = Bench(write_stock(tmp_path, scenarios=scenarios))
    found = bench.run({"rule": {"kind": "model"}}, years=2, truth={"scenarios": ["Base", "simple"]})
    models = [(truth.model, truth.replicates) for truth in found.truths]
    assert models == [("delay-difference", 3), ("surplus-production", 2)]
    assert (found.refits, found.procedures[0].failed_fits) == (10, 0)


def test_tuning_finds_the_catch_at_which_the_risk_passes_its_limit(crab):
    def run(**procedure):
        rule = {"steady": {"kind": "constant-catch"} | procedure}
        return crab.run(rule, replicates=10, risk_limit=0.2).procedures[0]

    found = run(tune={"setting": "catch_t", "between": [0, 320], "steps": 5})
    assert found.tuned.reached and not found.tuned.at_end
    assert found.risk_3 <= 0.2 < run(catch_t=found.tuned.value + 10).risk_3
    assert not run(tune={"setting": "catch_t", "between": [500, 600]}).tuned.reached


@given(st.integers(1, 12), st.integers(1, 12), st.integers(0, 10**6))
def test_the_measures_match_plain_counting(replicates, years, seed):
    rng = np.random.default_rng(seed)
    depletion = rng.uniform(0, 0.8, (replicates, years))
    catch = rng.uniform(0, 9, (replicates, years)) * (depletion > 0.1)
    unused = {"profit": [], "depletion_ratios": [], "failed_fits": 0}
    histories = [
        History(limit_t=list(c), catch_t=list(c), depletion=list(d), **unused)
        for c, d in zip(catch, depletion, strict=True)
    ]
    values = measures.measures(histories, analysis.inputs.settings.Advice())
    found = {name: value.estimate for name, value in values.items()}

    by_year = [sum(d[year] < 0.2 for d in depletion) / replicates for year in range(years)]
    assert found["risk_1"] == pytest.approx(sum(by_year) / years)
    assert found["risk_3"] == pytest.approx(max(by_year))
    assert found["risk_2"] == pytest.approx(sum(min(d) < 0.2 for d in depletion) / replicates)
    assert found["risk_1"] <= found["risk_3"] <= found["risk_2"]
    changes = [sum(abs(c[1:] - c[:-1])) / sum(c) if any(c) else 0 for c in catch]
    assert found["catch_variation"] == pytest.approx(sum(changes) / replicates)
    assert found["years_closed"] == pytest.approx((depletion <= 0.1).sum() / replicates)
    assert values["risk_3"].se == pytest.approx(
        math.sqrt(max(by_year) * (1 - max(by_year)) / replicates)
    )
    assert values["risk_3"].upper > values["risk_3"].lower


def test_a_risk_that_few_replicates_never_met_is_too_close_to_tell():
    def verdict(replicates):
        never = measures._chance(np.zeros((replicates, 1), dtype=bool))
        return measures.verdict(never, limit=0.1)

    assert (verdict(10), verdict(40)) == ("too close to tell", "meets")


def test_caps_come_before_the_floor_and_the_ceiling_and_a_closure_can_end():
    caps = Procedure(kind="model", most_increase=0.2, most_decrease=0.3)
    assert [constrained(caps, catch, 100) for catch in (0, 90, 500)] == [70, 90, 120]
    assert constrained(caps, 500, last_catch_t=0) == 500
    bounded = caps.model_copy(update={"least_catch_t": 80, "most_catch_t": 110})
    assert [constrained(bounded, catch, 100) for catch in (0, 500)] == [80, 110]
    ratio = Procedure(kind="index-ratio")
    assert index_ratio_catch(ratio, np.array([9, 1, 2, 3, 2, 4]), last_catch_t=10) == 15


def test_only_sources_that_are_still_collected_go_on(make_folder):
    years = {"old": range(2000, 2009), "biennial": range(2006, 2015, 2), "once": [2015]}
    rows = [f"{year},{name},1" for name, own in years.items() for year in own]
    folder = make_folder({"index.csv": "\n".join(["year,series,index", *rows])})
    (found,) = programmes(load(folder).assessment)
    assert found.name == "biennial"
    assert [year for year in range(2016, 2021) if found.is_due(year)] == [2016, 2018, 2020]


@pytest.mark.parametrize(
    ("plan", "message"),
    [
        ({"procedures": {"a": {"kind": "model", "catch_t": 5}}}, "catch_t does not apply"),
        ({"procedures": {"a": {"kind": "index-ratio", "series": "cpu"}}}, "Write 'cpue'"),
        ({"procedures": {"a": {"kind": "model", "limit_depletion": 0.7}}}, "is not below"),
        ({"truth": {"scenarios": ["high M"]}}, "no scenario 'high M'"),
        (
            {
                "procedures": {
                    "a": {"kind": "model", "tune": {"setting": "buffer", "between": [0, 1]}}
                }
            },
            "buffer cannot take every value",
        ),
    ],
)
def test_check_names_a_faulty_setting(make_folder, plan, message):
    (problem,) = problems(make_folder(closed_loop=plan))
    assert "assessment.yml, line" in problem
    assert message in problem


def test_a_stock_of_unknown_size_is_not_simulated(crab):
    undefined = crab.saved.results.model_copy(update={"stock_size_determined": False})
    with pytest.raises(analysis.InputError, match="no stock to simulate"):
        condition(crab.setup, replace(crab.saved, results=undefined), ClosedLoop())


def test_the_command_gives_the_documented_keys(tmp_path, capsys):
    from analysis.commands import cli

    plan = {"years": 2, "replicates": 2, "truth": {"parameters": "estimate"}}
    folder = str(write_stock(tmp_path, closed_loop=plan))
    cli.evaluate(folder, json=True)
    printed = json.loads(capsys.readouterr().out)
    assert printed["refits"] == 4
    keys = {"name", "risk_1", "risk_2", "risk_3", "mean_catch_t", "catch_variation", "failed_fits"}
    assert all(keys <= procedure.keys() for procedure in printed["procedures"])
    cli.evaluate(folder)
    assert "too close to tell for “Control rule”" in capsys.readouterr().out


def test_only_a_timely_and_unlimited_refit_is_the_advised_rule(crab):
    def is_advised(**settings):
        advice = crab.setup.assessment.settings.advice
        return is_advised_rule(Procedure(**{"kind": "model"} | settings), advice)

    assert is_advised() and is_advised(**NO_LAG)
    others = [{"interval_years": 5}, {"data_lag_years": 4}, {"buffer": 0.8}, {"most_increase": 1}]
    assert not any(is_advised(**settings) for settings in others)


def test_a_ceiling_holds_while_there_is_no_advice_and_a_ratio_rule_reopens(crab):
    early = {"kind": "index-ratio", "data_lag_years": 10, "management_lag_years": 3}
    assert crab.manage(crab.stock(), 1, most_catch_t=30, **early).limit_t == [30]

    closed = replace(crab.fishery, catch_t=crab.fishery.catch_t | {2015: 0.0})
    rule = Procedure(kind="index-ratio", series="cpue", **NO_LAG)
    (limit_t,) = Manager(closed, rule, crab.stock()).manage(1).limit_t
    assert limit_t == pytest.approx(CATCH_T[-2] * np.mean(RATES[-2:]) / np.mean(RATES[-5:-2]))
