"""Whether the size classes reach as far as the animals grow."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

import numpy as np

from analysis.core.arrays import Matrix
from analysis.core.formatting import number, percent
from analysis.inputs.assessment import Assessment
from analysis.inputs.settings.sizes import Sizes
from analysis.inputs.validation.findings import Findings
from analysis.inputs.validation.suspect import Suspect
from analysis.models.sized.schedules import weights
from analysis.models.sized.settings import SizedSettings

Own = TypeVar("Own", bound=SizedSettings)
MOST_WEIGHT_LOST = 0.05
"""The share of the unfished stock's weight that the last class may hide."""
WEIGHT_LOST_AFTER = 0.01
"""The remedy gives the size at which classes would hide only this share."""
MOST_ADDED_CLASSES = 60


def check_last_class(
    assessment: Assessment[Own],
    findings: Findings,
    unfished: Callable[[Assessment[Own]], Matrix],
) -> None:
    """Record a caution if the last class holds animals that are much heavier than its midpoint.

    `unfished` gives a model's unfished numbers by sex and class. It is called with the classes
    carried on to twice the size. Weights that are listed by class are taken to allow for the
    larger animals already, so they are not checked.
    """
    settings = assessment.settings
    sizes = settings.sizes
    if any(life.weight.a is None for life in settings.biology.sexes.values()):
        return
    longer = _carried_on(sizes)
    with_more = settings.model_copy(update={"sizes": longer})
    numbers = unfished(replace(assessment, settings=with_more))
    kg = weights(with_more)

    def lost_if_last(place: int) -> float:
        counted = np.minimum(kg, kg[:, [place]])
        return float(1 - (numbers * counted).sum() / (numbers * kg).sum())

    last = sizes.midpoints.size - 1
    lost = lost_if_last(last)
    if not lost > MOST_WEIGHT_LOST:
        return
    enough = next(i for i in range(last, kg.shape[1]) if lost_if_last(i) <= WEIGHT_LOST_AFTER)

    def written(place: int) -> str:
        return f"{number(sizes.in_unit(longer.midpoints[place]))} {sizes.unit}"

    findings.suspects.append(
        Suspect(
            where=assessment.document.where("sizes"),
            fault=(
                "the size classes stop short of the animals. All in the last are weighed at "
                f"{written(last)}, which leaves out {percent(lost)} of the unfished stock's "
                "weight, and biases its biomass and reference points"
            ),
            remedy=(
                f"Carry the classes on to a midpoint of {written(enough)}. Or give each class its "
                "weight under weight.by_size_kg, with the mean of all that the last class holds."
            ),
        )
    )


def _carried_on(sizes: Sizes) -> Sizes:
    """The classes, and more as wide as the last, up to twice the size or `MOST_ADDED_CLASSES`."""
    edges = sizes.edges
    width = edges[-1] - edges[-2]
    count = min(int(np.ceil(edges[-1] / width)), MOST_ADDED_CLASSES)
    added = edges[-1] + width * np.arange(1, count + 1)
    by_edges = {"first_mm": None, "last_mm": None, "width_mm": None, "edges_mm": (*edges, *added)}
    return sizes.model_copy(update=by_edges)
