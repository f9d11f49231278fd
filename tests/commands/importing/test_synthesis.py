"""A Stock Synthesis model is read as its manual defines it, and reproduces its run or says not."""

import re
import shutil

import numpy as np
import pytest
from ruamel.yaml import YAML

import analysis
from analysis.commands import cli
from analysis.commands.build import notices
from analysis.commands.importing.synthesis import patterns
from analysis.commands.importing.synthesis.model import read_synthesis
from analysis.commands.importing.synthesis.priors import prior_setting
from analysis.commands.importing.synthesis.stream import Stream
from analysis.inputs.settings.priors import Prior
from analysis.models import load
from analysis.models.age_structured.settings import AgeSettings
from analysis.workflow.base_fit.published import published_values
from tests.folders import real

FIXED = "0 99 0 -3 0 0 0 0 0 0 0"
"""What follows the bounds and the value on the line of a fixed parameter."""
SMALL = "ss3-models/r4ss_simple_small"
OUTPUT = ("ss3.par", "ss_summary.sso")


def changed(tmp_path, *edits, model="ss3-simple", without=()):
    """A copy of a model. Each edit is a file, a pattern, and what replaces its first match."""
    source = shutil.copytree(real(model), tmp_path / "theirs", copy_function=shutil.copyfile)
    source.chmod(0o755)
    for name in without:
        (source / name).unlink()
    for file, pattern, new in edits:
        text, count = re.subn(pattern, new, (source / file).read_text(), count=1)
        assert count, pattern
        (source / file).write_text(text)
    return source


def written(source, tmp_path):
    """The draft of a model, and the folder that it makes, without evaluating it."""
    draft = read_synthesis(source)
    folder = tmp_path / "stock"
    for name, text in draft.files().items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    return draft, folder


def settings_of(source):
    """A model's settings as the age-structured model reads them."""
    return AgeSettings.model_validate(YAML().load(read_synthesis(source).files()["assessment.yml"]))


def summary(source):
    lines = map(str.split, (source / "ss_summary.sso").read_text().splitlines())
    return {words[0]: words[1] for words in lines if len(words) > 1}


def outcomes(results):
    return {c.key: c.outcome for c in results.checks if c.key.startswith("import-")}


@pytest.mark.parametrize(
    "model",
    [
        "ss3-models/Simple_with_Discard",
        "ss3-models/Simple_NoCPUE",
        SMALL,
        "ss3-models/Simple_Lorenzen_tv_trend",
        "ss3-models/example_selex_age_example",
        "ss3-models/BigSkate_2019",
    ],
)
def test_spawning_biomass_is_reproduced_at_the_stored_values(tmp_path, model):
    setup = load(written(real(model), tmp_path)[1])
    ours = setup.build().trajectory(published_values(setup)).annual["spawning_biomass_t"]
    theirs = summary(real(model))
    spawning = [float(theirs[f"SSB_{year}"]) for year in setup.assessment.years]
    assert ours == pytest.approx(spawning, rel=0.01 if "Skate" in model else 2e-4)
    assert "Mean length of the last age" in str(setup.describe().settings)


def test_a_refit_ends_where_its_source_did_and_names_the_data_that_it_lacks(tmp_path):
    source = real("ss3-simple")
    folder, left_out, problems = analysis.import_model(source, tmp_path / "stock")
    assert not problems
    assert "female VonBert_K" in " ".join(left_out)
    assert "Mean size at age" in (folder / "text" / "methods.md").read_text()

    results = analysis.fit(folder)
    theirs = summary(source)
    depletion = float(theirs["SSB_2001"]) / float(theirs["SSB_Virgin"])
    assert results.depletion.estimate[-1] == pytest.approx(depletion, rel=0.02)
    msy_t = float(theirs["Dead_Catch_MSY"])
    assert results.reference_points["msy_t"] == pytest.approx(msy_t, rel=0.02)
    assert (results.status, outcomes(results)["import-reproduces"]) == ("ok", "pass")
    assert [figure.agrees for figure in results.published] == [True] * 3
    assert [check.key for check in results.import_doubts] == ["import-data"]
    assert any("mean size at age (4 samples)" in notice.text for notice in notices(results))


def test_a_miss_is_printed_and_follows_the_folder(tmp_path, capsys):
    source = changed(tmp_path, ("ss_summary.sso", r"SSB_2020 \S+", "SSB_2020 15000"), model=SMALL)
    cli.import_model(source, out=tmp_path / "stock")
    said = "does not reproduce the Stock Synthesis run: spawning biomass in 2020"
    assert said in capsys.readouterr().out
    for options in ({"at_published": True}, {"through": 2018}):
        results = analysis.fit(tmp_path / "stock", **options)
        assert (results.status, outcomes(results)["import-reproduces"]) == ("unreliable", "fail")
        assert any(said in notice.text for notice in notices(results))


def test_a_refit_far_from_its_source_is_unreliable_until_it_is_edited(tmp_path):
    folder = analysis.import_model(real(SMALL), tmp_path / "stock").folder
    origin = YAML().load(folder / "imported.yml")
    YAML().dump(origin | {"msy_t": 1.2 * origin["msy_t"]}, folder / "imported.yml")
    settings = YAML().load(folder / "assessment.yml")
    settings["title"] = "A title is no edit of the model"
    YAML().dump(settings, folder / "assessment.yml")
    results = analysis.fit(folder)
    assert (results.status, outcomes(results)["import-refit"]) == ("unreliable", "fail")

    settings["parameters"]["m"] = {"start": 0.1, "prior": {"mean": 0.1, "sd": 0.01}}
    YAML().dump(settings, folder / "assessment.yml")
    assert outcomes(analysis.fit(folder))["import-refit"] == "caution"  # m has no published value


def test_a_changed_model_with_no_output_is_unreliable(tmp_path):
    edit = ("data.ss", "1 #_spawn_month", "7")
    source = changed(tmp_path, edit, model=SMALL, without=OUTPUT)
    results = analysis.fit(analysis.import_model(source, tmp_path / "stock").folder)
    assert results.status == "unreliable"
    assert "the spawning month" in results.import_doubts[0].finding


@pytest.mark.parametrize(
    ("file", "old", "new", "said"),
    [
        ("data.ss", "1986 7 2 55221.8", "1986 7 -2 55221.8", "does not fit (1)"),
        ("data.ss", "1986 7 2 55221.8", "1986 -7 2 55221.8", "Index rows of super-periods"),
        ("data.ss", "3 0 0 0 # SURVEY2", "3 33 0 0", "SURVEY2, which is of recruits"),
        ("data.ss", "1971 7 1 3 0 2 1 -1", "1971 7 1 3 0 2 9 9", "Ages within length classes (1"),
        ("data.ss", "1971 7 1 3 0 125", "1971 7 1 3 1 125", "lengths of the discards of FISHERY"),
        ("control.ss", " 4 2 3 1 1", " 10 1 3 0.5 1", "lambda of the recruitment deviations"),
        ("control.ss", "3 #_Spawner-Rec", "2 #", "is Ricker, not the standard Beverton-Holt"),
        ("control.ss", r"0  # 0 means do not read wtatage", "1 #", "empirical weights"),
        ("control.ss", r"0 0 # VonBert_K_Fem", "1 2 #", "time-varying growth"),
        ("control.ss", " 11 0 0 0 # 3 SURVEY2", " 44 0 0 0", "age selectivity 44 of SURVEY2"),
        ("data.ss", "-999 1 1 0 0.01", "-999 1 1 500 0.01", "0 lines of initial F, for 1"),
        ("data.ss", "1 #_Nareas", "2", "data.ss, line 20: only a model of one area"),
        ("data.ss", "1 #_Nseas", "one", "'one' is not a number"),
        ("ss3.par", r"# SRparm\[5\]:\s+\S+", "", "too few values of SRparm"),
    ],
)
def test_what_is_not_carried_over_is_named(tmp_path, file, old, new, said):
    source = changed(tmp_path, (file, old, new))
    try:
        account = read_synthesis(source).left_out
    except analysis.InputError as error:
        account = list(map(str, error.problems))
    assert said in " ".join(account)


def test_stored_values_are_the_same_from_each_of_their_sources(tmp_path):
    def published(source):
        entries = read_synthesis(source).settings["parameters"]
        return {name: entry["published"] for name, entry in entries.items() if "start" in entry}

    old = changed(tmp_path / "old")
    (old / "ss.par").write_text((old / "ss3.par").read_text().replace("SRparm", "SR_parm"))
    (old / "ss3.par").unlink()
    expected = published(real("ss3-simple"))
    assert published(old) == expected
    assert published(changed(tmp_path, without=["ss3.par"])) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(("starts_from_par", "mortality"), [(0, 0.2), (1, 0.1)])
def test_the_starter_says_which_file_fixes_a_value(tmp_path, starts_from_par, mortality):
    source = changed(
        tmp_path,
        ("control.ss", r"0.1 (0.1 0.8 0 -3 .*NatM_uniform_Fem)", r"0.2 \1"),
        ("starter.ss", "0 #_init_values_src", f"{starts_from_par} #"),
    )
    draft = read_synthesis(source)
    assert draft.settings["biology"]["natural_mortality_per_year"] == mortality
    assert ("stored value of female NatM" in " ".join(draft.left_out)) == (not starts_from_par)


def test_catch_in_season_zero_is_spread_and_beyond_the_last_joins_it(tmp_path):
    source = changed(
        tmp_path,
        ("data.ss", r"1 #_Nseas\s+12", "4\n3 3 3 3"),
        ("data.ss", "1972 1 1 200 0.01", "1972 0 1 240 0.01 1972 9 1 30 0.01"),
    )
    catch = read_synthesis(source).tables["catch"]
    assert list(catch.catch_t[catch.year == 1972]) == pytest.approx([20] * 9 + [30] * 3)


@pytest.mark.parametrize(
    ("main_phase", "last_phase", "estimated"), [(2, 10, 1971), (-3, 10, 1999), (5, 4, 1999)]
)
def test_only_deviations_whose_phase_is_reached_are_estimated(
    tmp_path, main_phase, last_phase, estimated
):
    source = changed(
        tmp_path,
        ("control.ss", r"2001 (# last year of main)", r"1998 \1"),
        ("control.ss", r"\S+ #_recdev phase", f"{main_phase} #"),
        ("starter.ss", "10 #_last_estimation_phase", f"{last_phase} #"),
        without=OUTPUT,
    )
    parameters = settings_of(source).parameters
    free = [name for name, entry in parameters.items() if "epsilon" in name and entry.fixed is None]
    assert free == [f"epsilon_{year}" for year in range(estimated, 2002)]


def test_deviations_before_the_first_year_shape_the_first_stock(tmp_path):
    early = (r"\S+ #_recdev_early_start.*\s+\S+ #_recdev_early_phase", "-6\n3 #")
    source = changed(tmp_path, ("control.ss", *early), without=OUTPUT)
    settings = settings_of(source)
    assert settings.initial.deviation_years == 6
    assert settings.parameters["epsilon_1965"].start == 0


def test_an_age_mirror_copies_ages_and_not_sizes(tmp_path):
    source = changed(
        tmp_path,
        ("control.ss", " 11 0 0 0 # 3 SURVEY2", "15 0 0 1"),
        ("control.ss", r".*minage@sel=1_FISHERY.*", f"0 40 3 {FIXED}"),
        ("control.ss", r".*minage@sel=1_SURVEY2.*\n.*", ""),
        without=OUTPUT,
    )
    survey = settings_of(source).surveys["SURVEY2"]
    assert survey.ages_years == (3, 40)
    assert (survey.selectivity.form, survey.selectivity.by_size) == ("flat", None)


@pytest.mark.parametrize(
    "method",
    [
        "4\n2.9\n1 0.05 3\n-9998 1 1\n4\n1 1980 1 0.2 0.05 4\n-9999 1 1 1 1 1",
        "4\n2.9\n-9999 1 1\n4",
        "2\n2.9\n0.1 2 1\n1 1980 1 0.2 0.05 4",
        "1\n0.9",
    ],
)
def test_every_f_method_is_read_to_its_end(tmp_path, method):
    source = changed(tmp_path, ("control.ss", r"(?s)3 # F_Method.*?# N iterations", f"{method} #"))
    assert (
        read_synthesis(source).settings["parameters"]
        == (read_synthesis(real("ss3-simple")).settings["parameters"])
    )


@pytest.mark.parametrize(
    ("form", "values"), [(0, [1.5, 0.5]), (1, [4, -3]), (2, [45, 60]), (3, [4, -7])]
)
def test_blocks_replace_a_parameter_and_then_return_it(tmp_path, form, values):
    base = 50
    expected = {0: [75, 25], 1: [54, 47], 2: [45, 60], 3: [54, 47]}[form]
    given = np.log(values) if form == 0 else values
    short_lines = "".join(f"\n-90 90 {value} 0 99 0 3" for value in given)
    source = changed(
        tmp_path,
        ("control.ss", r"(?s)1 #_blocks_per_pattern.*?1970 1970", "2\n1980 1984 1990 -2"),
        ("control.ss", r".*Size_inflection_FISHERY.*", f"19 80 {base} 0 9 0 2 0 0 0 0 0 1 {form}"),
        ("control.ss", r"(maxage@sel=1_SURVEY2.*)", rf"\1{short_lines}"),
        without=OUTPUT,
    )
    settings = settings_of(source)
    years = (1979, 1980, 1984, 1985, 1990, 2001)
    found = [settings.parameters[settings.in_year("l50_1", year)].start for year in years]
    first, second = expected
    assert found == pytest.approx([base, first, first, base, second, second])


def test_partitions_are_kept_apart_and_replicates_are_pooled(tmp_path):
    source = changed(
        tmp_path,
        ("data.ss", r"( 1972 7 1 3 0 125.*)", r"\1\n\1"),
        ("control.ss", " 4 2 2 1 1", " 4 1 2 0.5 1"),
        model="ss3-models/Simple_with_Discard",
    )
    draft = read_synthesis(source)
    for kind, size, in_1972 in (("compositions", 62.5, 125), ("ages", 75, 75)):
        table = draft.tables[kind].query("fleet == 'FISHERY'")
        sizes = table.drop_duplicates(["year", "sex", "type"]).groupby(["year", "type"]).sample_size
        expected = dict.fromkeys(["total", "retained", "discarded"], size)
        assert sizes.sum()[1995].to_dict() == pytest.approx(expected)
        assert sizes.sum()[1972].to_dict() == pytest.approx({"total": in_1972})


def test_numbers_and_lists_are_read_however_they_are_laid_out(tmp_path):
    (tmp_path / "file").write_text("1e-007 2E+003 3 4\n5\n6 # a row on two lines\n-9999\n0\n1e999")
    file = Stream(tmp_path, "file")
    assert file.rows(2).tolist() == [[1e-7, 2000], [3, 4], [5, 6]]
    assert file.number() == 0
    with pytest.raises(analysis.InputError, match="line 6: '1e999' is too large"):
        file.number()


EDGES = np.arange(10.0, 96, 2)
SIZES = patterns.Axis(points=EDGES + 1, edges=EDGES, first_number=1)
AGES = patterns.Axis(points=np.arange(21.0), edges=np.arange(21.0), first_number=0)


@pytest.mark.parametrize(("axis", "pattern", "peak"), [(SIZES, 24, 45), (AGES, 20, 6)])
def test_a_double_normals_codes_number_its_nil_and_level_points(axis, pattern, peak):
    shape = (patterns.BY_AGE if axis.is_age else patterns.BY_SIZE)[pattern].shape
    for nil, level in ((3, 12), (4, 18)) if axis.is_age else ((13, 24), (5, 30)):
        curve = shape(axis, np.array([peak, -4, 6, 5, -1001 - nil, -1000 - level]), 0)
        numbers = np.arange(curve.size) + axis.first_number
        assert list(curve <= 1e-6) == list(numbers <= nil)
        assert np.ptp(curve[numbers >= level]) == 0
        assert curve[numbers == level - 1] > curve[numbers == level] > 0.001


@pytest.mark.parametrize(
    ("pattern", "special", "values", "expected"),
    [
        (11, 0, [3, 7], {13: 0, 15: 1, 23: 1, 25: 0}),
        (6, 3, [31, 71, -2, 0, -1], {31: np.exp(-2), 41: np.exp(-1), 51: 1, 91: np.exp(-1)}),
        (21, 2, [20, 40, 0.5, 1], {11: 0.25, 31: 0.75, 81: 1}),
        (22, 0, [41, 0, 5, 5], {31: np.exp(-100 / np.exp(5)), 41: 1, 65: 1}),
        (23, 0, [41, -2, 5, 5, -999, 1.4], {45: 1, 95: 1.4}),
        (8, 0, [51, 0.1, 0, -2, 0, 0, -2, 8], {51: 1, 59: 1, 77: 0.75, 95: 0.5}),
        (27, 3, [10, 1e30, 1e30, 21, 41, 61, -2, -1, 0], {19: 0, 41: np.exp(-1.1), 91: 1}),
    ],
)
def test_patterns_pass_through_the_points_that_define_them(pattern, special, values, expected):
    curve = patterns.BY_SIZE[pattern].shape(SIZES, np.array(values, dtype=float), special)
    found = dict(zip(SIZES.points, curve, strict=True))
    assert {size: found[size] for size in expected} == pytest.approx(expected, abs=1e-3)


def test_priors_keep_their_shape():
    symmetric = Prior.model_validate(prior_setting(0, 0.05, 1, bounds=(0.2, 1)))
    assert symmetric.shapes == pytest.approx((1.05, 1.05))
    by_mean = Prior.model_validate(prior_setting(np.log(0.2), 0.4, 4, bounds=(0.01, 1)))
    assert (by_mean.mean, by_mean.log_sd) == pytest.approx((0.2, 0.4))
    assert prior_setting(5, 2, 6, (0, 10), ours=lambda x: 3 * x) == {"mean": 15, "sd": 6}
    assert prior_setting(5, 2, 6, (0, 10), ours=np.exp) is None
