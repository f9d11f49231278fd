"""Everything that is reported with uncertainty, as one function of the parameters."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from analysis.advice.accounts import Market
from analysis.advice.economics import economic_points
from analysis.advice.projections import Start
from analysis.advice.reference_points import NAMES, reference_points
from analysis.core.arrays import Array, Matrix
from analysis.core.estimates import Band, Series, Value
from analysis.inference.uncertainty import Range
from analysis.models.protocol import Model, Setup
from analysis.results import Estimates
from analysis.results.direction import CHANGE


@dataclass(frozen=True)
class Outputs:
    """Maps rows of parameters to arrays named `group/name`."""

    setup: Setup
    model: Model

    def trajectories(self, thetas: Matrix) -> dict[str, Array]:
        """Run the model through the data for each row of parameters."""
        rows = defaultdict(list)
        for theta in thetas:
            for group, values in self.model.trajectory(theta)._asdict().items():
                for name, value in values.items():
                    rows[f"{group}/{name}"].append(value)
        return {name: np.array(values) for name, values in rows.items()}

    def market(self, theta: Array) -> Market:
        """Return the prices and costs that go with one parameter vector."""
        return Market.at(self.setup.assessment, self.trajectories(theta[None]))

    def __call__(self, thetas: Matrix, rng: np.random.Generator | None = None) -> dict[str, Array]:
        """Compute every output. With `rng`, each row has its own draw of uncertain costs."""
        assessment = self.setup.assessment
        outputs = self.trajectories(thetas)
        stocks = self.model.stocks(thetas)
        f = outputs["annual/fishing_mortality"]
        points = reference_points(
            stocks,
            assessment.settings.advice,
            depletion=outputs["annual/depletion"][:, -1],
            f=f[:, -1],
            unfished_biomass_t=outputs["quantities/unfished_biomass_t"],
        )
        depletion_at_msy = points["depletion_at_msy"][:, None]
        outputs["annual/b_over_b_msy"] = outputs["annual/depletion"] / depletion_at_msy
        outputs["annual/f_over_f_msy"] = f / points["f_msy"][:, None]
        if economics := assessment.settings.economics:
            market = Market.at(assessment, outputs)
            if rng:
                market = market.with_uncertain_costs(rng)
            past = [self.model.takings(theta, economics.grades_kg) for theta in thetas]
            points |= economic_points(market, stocks, past, f[:, -1], points["f_msy"])
            outputs["annual/f_over_f_mey"] = f / points["f_mey"][:, None]
        outputs |= {f"reference_points/{name}": value for name, value in points.items()}
        return outputs | self.parameters(thetas)

    def parameters(self, thetas: Matrix) -> dict[str, Array]:
        """Return the estimated parameters as outputs, leaving out random effects."""
        return {
            f"parameters/{p.name}": thetas[:, i]
            for i, p in enumerate(self.setup.parameters)
            if p.estimated and p.role != "random"
        }

    @property
    def ranges(self) -> dict[str, Range]:
        """The possible values of each output that is not simply positive."""
        ranges = {
            f"parameters/{p.name}": Range(0 if p.lower == 0 else p.domain[0], p.domain[1])
            for p in self.setup.parameters
            if p.domain[0] < 0
        }
        signed = Range(-np.inf, np.inf)
        return ranges | {
            "annual/recruitment_deviation": signed,
            "annual/process_error": signed,
            f"reference_points/{CHANGE}": signed,
            "reference_points/profit_at_mey": signed,
            "reference_points/profit_at_msy": signed,
            "reference_points/advised_catch_t": Range(0, np.inf),
            "quantities/steepness": Range(0.2, 1, on_logits=True),  # which is the scale of xi
            "selectivity": Range(0, 1),
            "retention": Range(0, 1),
            "age_selectivity": Range(0, 1),
        }

    def start(self, thetas: Matrix) -> Start:
        """Return the stocks at the end of the data, from which projections begin."""
        depletion = [self.model.trajectory(theta).annual["depletion"][-1] for theta in thetas]
        return Start(self.model.stocks(thetas), np.array(depletion))


@dataclass(frozen=True)
class Summary:
    """Summarised outputs, sorted back into their groups."""

    bands: Mapping[str, Band]
    years: range

    def group(self, group: str) -> dict[str, Band]:
        """Return the outputs of one group, by their names within it."""
        prefix = f"{group}/"
        return {k.removeprefix(prefix): v for k, v in self.bands.items() if k.startswith(prefix)}

    def values(self, group: str) -> dict[str, Value]:
        """Return the outputs of a group in which each is a single number."""
        return {name: band.at(0) for name, band in self.group(group).items()}

    def annual(self) -> tuple[Series, dict[str, Series]]:
        """Return the series of depletion, and the other annual series by name."""
        series = {
            name: Series(year=list(self.years), **band.model_dump())
            for name, band in self.group("annual").items()
        }
        return series.pop("depletion"), series

    def estimates(self) -> Estimates:
        """Return the parameters, series, quantities and reference points together."""
        depletion, annual = self.annual()
        return Estimates(
            parameters=self.values("parameters"),
            depletion=depletion,
            annual=annual,
            quantities=self.values("quantities"),
            reference_points=self.values("reference_points"),
        )

    def reference_points(self, determined: bool) -> dict[str, Value]:
        """Return the reference points, or blanks if stock size is not determined."""
        if determined:
            return self.values("reference_points")
        return dict.fromkeys(NAMES, Value(estimate=None))
