"""Everything that is reported with uncertainty, as one function of the parameters."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from analysis.advice.accounts import Market
from analysis.advice.economics import economic_points
from analysis.advice.projections import Start
from analysis.advice.reference_points import NAMES, reference_points
from analysis.arrays import Array, Matrix
from analysis.estimates import Band, Series, Value
from analysis.inference.uncertainty import Range
from analysis.models.protocol import Model, Setup


@dataclass(frozen=True)
class Outputs:
    """Maps rows of parameters to arrays named `group/name`."""

    setup: Setup
    model: Model

    def trajectories(self, thetas: Matrix) -> dict[str, Array]:
        rows = defaultdict(list)
        for theta in thetas:
            for group, values in self.model.trajectory(theta)._asdict().items():
                for name, value in values.items():
                    rows[f"{group}/{name}"].append(value)
        return {name: np.array(values) for name, values in rows.items()}

    def market(self, theta: Array) -> Market:
        return Market.at(self.setup.assessment, self.trajectories(theta[None]))

    def __call__(self, thetas: Matrix, rng: np.random.Generator | None = None) -> dict[str, Array]:
        """With `rng`, each row has its own draw of any uncertain costs."""
        outputs, stocks, assessment = (
            self.trajectories(thetas),
            self.model.stocks(thetas),
            self.setup.assessment,
        )
        points = reference_points(
            stocks,
            self.setup.assessment.settings.advice,
            outputs["annual/depletion"][:, -1],
            outputs["annual/fishing_mortality"][:, -1],
            outputs["quantities/unfished_biomass_t"],
        )
        if economics := assessment.settings.economics:
            market, f = Market.at(assessment, outputs), outputs["annual/fishing_mortality"]
            market = market.with_uncertain_costs(rng) if rng else market
            past = [self.model.takings(theta, economics.grades_kg) for theta in thetas]
            points |= economic_points(market, stocks, past, f[:, -1], points["f_msy"])
            outputs["annual/f_over_f_mey"] = f / points["f_mey"][:, None]
        outputs |= {f"reference_points/{name}": value for name, value in points.items()}
        return outputs | self.parameters(thetas)

    def parameters(self, thetas: Matrix) -> dict[str, Array]:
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
        signed = [
            "annual/recruitment_deviation",
            *(f"reference_points/profit_at_{x}" for x in ("mey", "msy")),
        ]
        return ranges | {
            **dict.fromkeys(signed, Range(-np.inf, np.inf)),
            "reference_points/advised_catch_t": Range(0, np.inf),
            "quantities/steepness": Range(0.2, 1, on_logits=True),  # which is the scale of xi
            "selectivity": Range(0, 1),
        }

    def start(self, thetas: Matrix) -> Start:
        depletion = [self.model.trajectory(theta).annual["depletion"][-1] for theta in thetas]
        return Start(self.model.stocks(thetas), np.array(depletion))


@dataclass(frozen=True)
class Summary:
    """Summarised outputs, sorted back into their groups."""

    bands: Mapping[str, Band]
    years: range

    def group(self, group: str) -> dict[str, Band]:
        prefix = f"{group}/"
        return {k.removeprefix(prefix): v for k, v in self.bands.items() if k.startswith(prefix)}

    def values(self, group: str) -> dict[str, Value]:
        return {name: band.at(0) for name, band in self.group(group).items()}

    def annual(self) -> tuple[Series, dict[str, Series]]:
        """Depletion, and the other annual series."""
        series = {
            name: Series(year=list(self.years), **band.model_dump())
            for name, band in self.group("annual").items()
        }
        return series.pop("depletion"), series

    def reference_points(self, determined: bool) -> dict[str, Value]:
        """These scale with stock size, so they are withheld when it is not determined."""
        if determined:
            return self.values("reference_points")
        return dict.fromkeys(NAMES, Value(estimate=None))
