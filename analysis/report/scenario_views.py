"""The scenarios as a report shows them: all by one estimator, each with its name and warnings."""

from dataclasses import dataclass

from analysis.core.estimates import Series, Value
from analysis.core.formatting import UNDEFINED
from analysis.core.markup import literal, sentences
from analysis.report.context import LIKELIHOOD, POSTERIOR, Estimator, Report
from analysis.results.refits import Ensemble, ScenarioRun

_MARKS = "‡§¶"
_FEWEST_LETTERS = 3
"""A name with fewer letters than this, such as 7 or S7, tells a reader nothing."""


@dataclass(frozen=True)
class View:
    """One scenario's results by the estimator that the scenarios are shown by.

    `annual` and `reference_points` are empty if it has none to show. `converged` is whether its fit
    passes every check, and its chains too if it was sampled. `mark` points to the note on what it
    rests on.
    """

    scenario: ScenarioRun
    annual: dict[str, Series]
    reference_points: dict[str, Value]
    converged: bool
    mark: str

    @property
    def name(self) -> str:
        """The scenario's name, with its mark."""
        return f"{self.scenario.name}{self.mark}"

    @property
    def title(self) -> str:
        """The scenario's name, followed by its description if the name is only a number."""
        name = self.scenario.name
        if self.scenario.description and sum(map(str.isalpha, name)) < _FEWEST_LETTERS:
            return f"{name}: {self.scenario.description}"
        return name

    @property
    def final(self) -> Value:
        """The last year's biomass as a share of unfished, which may be blank."""
        return self.annual["depletion"].at(-1) if self.annual else Value(estimate=None)

    def point(self, name: str) -> Value:
        """A reference point, which may be blank."""
        return self.reference_points.get(name, Value(estimate=None))

    @property
    def why_blank(self) -> str:
        """The word that stands in for the results of a scenario that has none."""
        return UNDEFINED if self.scenario.run and not self.scenario.sized else "failed"


@dataclass(frozen=True)
class Views:
    """Every scenario, with the base case first, and the one ensemble that the report shows.

    `marks` has a footnote's mark for each label of a result that rests on an assumption. It is
    empty if the report's own label, which is on every figure and table, holds for them all.
    """

    each: list[View]
    ensemble: Ensemble | None
    sampled: bool
    marks: dict[str, str]

    @property
    def estimator(self) -> Estimator:
        """The words for the estimator that these are by."""
        return POSTERIOR if self.sampled else LIKELIHOOD

    @property
    def source(self) -> str:
        """The same, to end a sentence."""
        return "from their posteriors" if self.sampled else "by maximum likelihood"

    @property
    def have_results(self) -> bool:
        """Whether any scenario has a stock size to show."""
        return any(view.annual for view in self.each)

    @property
    def members(self) -> list[View]:
        """The scenarios that make up the ensemble."""
        if self.ensemble is None:
            return []
        if self.sampled:
            return [view for view in self.each if view.scenario.in_posterior_ensemble]
        return [view for view in self.each if view.scenario.in_ensemble]

    @property
    def ensemble_name(self) -> str:
        """What a row or a line of the ensemble is called, with its mark."""
        reliance = self.ensemble.reliance if self.ensemble else ""
        return f"Ensemble{self.marks.get(reliance, '')}"

    def notes(self, *names: str) -> list[str]:
        """The footnote, in plain text, of each mark that ends one of these names."""
        used = {name[len(name.rstrip(_MARKS)) :] for name in names}
        return [
            f"{mark} {label[0].upper()}{label[1:]}."
            for label, mark in self.marks.items()
            if mark in used
        ]

    def caption(self, text: str, *names: str) -> str:
        """A caption in MyST, followed by the footnotes of these names."""
        return sentences(text, *(f"**{literal(note)}**" for note in self.notes(*names)))


def views(report: Report) -> Views | None:
    """The scenarios by their posteriors if those were sampled, and otherwise by likelihood."""
    found = report.results.scenarios
    if found is None:
        return None
    labels = [item.sized.reliance for item in found.runs if item.sized]
    if found.shown_ensemble:
        labels.append(found.shown_ensemble.reliance)
    marks: dict[str, str] = {}
    if set(labels) != {report.results.reliance}:
        for place, label in enumerate(dict.fromkeys(filter(None, labels))):
            repeats, which = divmod(place, len(_MARKS))
            marks[label] = _MARKS[which] * (repeats + 1)
    each = [_view(item, marks, sampled=found.sampled) for item in found.runs]
    return Views(each=each, ensemble=found.shown_ensemble, sampled=found.sampled, marks=marks)


def _view(scenario: ScenarioRun, marks: dict[str, str], *, sampled: bool) -> View:
    run = scenario.sized
    annual: dict[str, Series] = {}
    points: dict[str, Value] = {}
    if sampled and scenario.posterior:
        annual = scenario.posterior.annual
        points = scenario.posterior.reference_points
    elif run and not sampled:
        annual = run.annual | (scenario.detail.annual if scenario.detail else {})
        points = run.reference_points
    return View(
        scenario=scenario,
        annual=annual,
        reference_points=points,
        converged=scenario.posterior_converged if sampled else scenario.converged,
        mark=marks.get(run.reliance, "") if run else "",
    )
