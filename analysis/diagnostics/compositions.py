"""Size samples in groups, with their residuals, from saved results."""

from dataclasses import dataclass

import numpy as np

from analysis.arrays import Array, Matrix
from analysis.results import CompositionFit, Results


@dataclass(frozen=True)
class SampleGroup:
    """The samples of one gear and type, in time order. Arrays have one row for each sample."""

    name: str
    samples: list[CompositionFit]

    @property
    def sexes(self) -> list[str]:
        return sorted({sample.sex for sample in self.samples})

    def of_sex(self, sex: str) -> "SampleGroup":
        name = self.name if self.sexes == ["combined"] else f"{self.name}, {sex}"
        return SampleGroup(name, [sample for sample in self.samples if sample.sex == sex])

    def column(self, key: str) -> Array:
        return np.array([getattr(sample, key) for sample in self.samples], dtype=float)

    @property
    def residuals(self) -> Matrix:
        """Pearson residuals, at each sample's effective size before weighting."""
        observed, predicted = self.column("observed"), self.column("predicted")
        variance = predicted * (1 - predicted) / self.column("effective_size")[:, None]
        return (observed - predicted) / np.sqrt(variance)

    def mean_sizes(self, midpoints: Array) -> tuple[Array, Array, Array]:
        """Observed and predicted mean size, and the standard error of the observed one."""
        predicted = self.column("predicted") @ midpoints
        variance = self.column("predicted") @ midpoints**2 - predicted**2
        error = np.sqrt(np.maximum(variance, 0) / self.column("effective_size"))
        return self.column("observed") @ midpoints, predicted, error


def by_gear(results: Results) -> list[SampleGroup]:
    groups: dict[tuple[str, str], list[CompositionFit]] = {}
    for sample in sorted(results.compositions, key=lambda s: (s.fleet, s.type, s.time, s.sex)):
        groups.setdefault((sample.fleet, sample.type), []).append(sample)
    return [
        SampleGroup(fleet if kind == "total" else f"{fleet} ({kind})", samples)
        for (fleet, kind), samples in groups.items()
    ]


def by_gear_and_sex(results: Results) -> list[SampleGroup]:
    return [group.of_sex(sex) for group in by_gear(results) for sex in group.sexes]
