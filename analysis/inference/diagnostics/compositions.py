"""Samples of sizes or of ages in groups, with their residuals, from saved results."""

from dataclasses import dataclass

import numpy as np

from analysis.core.arrays import Array, Matrix
from analysis.results import CompositionFit, Results


@dataclass(frozen=True)
class SampleGroup:
    """The samples of one gear and type, in time order. Arrays have one row for each sample."""

    name: str
    samples: list[CompositionFit]

    @property
    def sexes(self) -> list[str]:
        """The sexes that were sampled, in alphabetical order."""
        return sorted({sample.sex for sample in self.samples})

    def of_sex(self, sex: str) -> "SampleGroup":
        """Return the samples of one sex, as a group of their own."""
        name = self.name if self.sexes == ["combined"] else f"{self.name}, {sex}"
        return SampleGroup(name, [sample for sample in self.samples if sample.sex == sex])

    def column(self, key: str) -> Array:
        """Gather one field of every sample into an array."""
        return np.array([getattr(sample, key) for sample in self.samples], dtype=float)

    @property
    def residuals(self) -> Matrix:
        """Pearson residuals, at each sample's effective size before weighting."""
        observed = self.column("observed")
        predicted = self.column("predicted")
        variance = predicted * (1 - predicted) / self.column("effective_size")[:, None]
        return (observed - predicted) / np.sqrt(variance)

    def mean_sizes(self, midpoints: Array) -> tuple[Array, Array, Array]:
        """Observed and predicted mean size, and the standard error of the observed one."""
        predicted = self.column("predicted") @ midpoints
        variance = self.column("predicted") @ midpoints**2 - predicted**2
        error = np.sqrt(np.maximum(variance, 0) / self.column("effective_size"))
        return self.column("observed") @ midpoints, predicted, error


def by_gear(results: Results, *, ages: bool = False) -> list[SampleGroup]:
    """Group the size samples, or else those of `ages`, by gear and type."""
    fits = results.age_compositions if ages else results.compositions
    groups: dict[tuple[str, str], list[CompositionFit]] = {}
    for sample in sorted(fits, key=lambda s: (s.fleet, s.type, s.time, s.sex)):
        groups.setdefault((sample.fleet, sample.type), []).append(sample)
    return [
        SampleGroup(fleet if kind == "total" else f"{fleet} ({kind})", samples)
        for (fleet, kind), samples in groups.items()
    ]


def by_gear_and_sex(results: Results, *, ages: bool = False) -> list[SampleGroup]:
    """Group the size samples, or else those of `ages`, by gear, type and sex."""
    return [group.of_sex(sex) for group in by_gear(results, ages=ages) for sex in group.sexes]
