"""The label of a result that rests on an assumption, which goes wherever that result does."""

from collections.abc import Sequence

from analysis.core.formatting import listing


def reliance_label(rests_on: Sequence[str], *, determined: bool = True) -> str:
    """Such as "rests on the prior for final depletion", or "" if there is nothing to say.

    `determined` is whether the data alone determine stock size.
    """
    if not rests_on:
        return ""
    label = f"rests on {listing(rests_on, len(rests_on))}"
    if not determined:
        label += "; the data alone do not determine stock size"
    return label
