"""The standing of each published figure: a check, a contrast, or one simulated to agree."""

import pytest
from ruamel.yaml import YAML

import analysis
from analysis.inputs.assessment import locate
from analysis.inputs.simulated_figures import simulated_to_agree
from analysis.models import load
from analysis.report import prose, tables
from analysis.report.context import Report
from tests.folders import write_assessment


def figure(kind, quantity, value, **keys):
    keys |= {"label": f"{quantity} of {value}", "source": "Table 1"}
    return {"kind": kind, "quantity": quantity, "value": value, **keys}


def steepness(value, **keys):
    """An independent figure, whose true value is 0.5: xi = ln 3 gives a compensation of 4."""
    settings = {"parameters": {"xi": {"start": None, "fixed": 1.0986}}}
    return figure("independent", "steepness", value, settings=settings, **keys)


def with_figures(folder, figures, **settings):
    write_assessment(folder, **settings)
    YAML().dump({"citation": "A report", "figures": figures}, folder / "published.yml")
    return folder


def report_of(folder):
    return Report(load(folder), analysis.fit(folder), folder)


def test_a_contrast_shows_its_value_and_is_neither_counted_nor_a_miss(tmp_path):
    figures = [steepness(0.5), steepness(0.7), steepness(0.9, contrast=True)]
    report = report_of(with_figures(tmp_path, figures))
    assert [result.agrees for result in report.results.published] == [True, False, None]

    # Results that were saved with a verdict on the contrast read the same.
    for saved_verdict in (None, False):
        report.results.published[-1].agrees = saved_verdict
        cells = tables.published(report, "independent").cells
        assert list(cells["Result"]) == ["Agrees", "**Miss**", "*Contrast*"]
        assert cells["Rebuilt"].nunique() == 1
        said = prose.published.agreement(report, "independent")
        assert "Of the 2 checks" in said
        assert "One row is a contrast" in said


def test_a_parameter_left_at_its_published_value_was_simulated_to_agree(tmp_path):
    figures = [figure("recovery", "log_r0", 15), figure("recovery", "log_r0", 16)]
    parameters = {"log_r0": {"start": 14, "published": 15}}
    with_figures(tmp_path, figures, data_status="simulated", parameters=parameters)
    recipe = YAML().load(locate("blue-swimmer-crab-hervey") / "simulation.yml")
    recipe.update(parameters={})
    YAML().dump(recipe, tmp_path / "simulation.yml")
    assert simulated_to_agree(load(tmp_path).assessment) == [True, False]


def test_figures_that_the_simulated_stock_was_given_say_so(tmp_path):
    last = analysis.check(write_assessment(tmp_path)).years[-1]
    figures = [
        figure("recovery", "depletion", 0.4, year=last),
        figure("recovery", "depletion", 0.5, year=last),
        figure("recovery", "depletion", 0.4, year=last - 1),
        figure("recovery", "log_r0", 15),
        figure("recovery", "log_r0", 16),
        figure("recovery", "msy_t", 100),
        figure("recovery", "msy_t", 200, simulated_to_agree=True),
    ]
    report = report_of(with_figures(tmp_path, figures, data_status="simulated"))
    assert "Simulated to agree" not in tables.published(report, "recovery").cells

    recipe = YAML().load(locate("blue-swimmer-crab-hervey") / "simulation.yml")
    recipe.update(depletion={last: 0.4}, parameters={"log_r0": 15})
    YAML().dump(recipe, tmp_path / "simulation.yml")
    marks = tables.published(report, "recovery").cells["Simulated to agree"]
    assert list(marks) == ["Yes", "No", "No", "Yes", "No", "No", "Yes"]
    assert "simulated to agree with 3 of these" in prose.published.agreement(report, "recovery")


@pytest.mark.parametrize(
    ("wrong", "said"),
    [
        (figure("recovery", "msy_t", 1, contrast=True), "a contrast is an independent figure"),
        (figure("independent", "msy_t", 1, contrast=True), "with settings of its own"),
        (steepness(0.5, simulated_to_agree=True), "is not fitted to data"),
    ],
)
def test_a_standing_that_does_not_suit_the_figure_is_refused(tmp_path, wrong, said):
    with pytest.raises(analysis.InputError, match=said):
        analysis.check(with_figures(tmp_path, [wrong]))
