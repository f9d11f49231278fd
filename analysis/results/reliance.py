"""The label of a result that rests on an assumption, which goes wherever that result does."""

from collections.abc import Sequence

from analysis.core.formatting import listing

BY_PUBLISHED_METHOD = "by the published method"
PUBLISHED_PENALTY = f"the recruitment penalty used {BY_PUBLISHED_METHOD}"
"""What a result rests on if it rebuilds a publication, and that publication's penalty sets it."""
NOT_BY_DATA = "the data alone do not determine stock size"


def reliance_label(rests_on: Sequence[str], *, determined: bool = True) -> str:
    """Such as "rests on the prior for final depletion", or "" if there is nothing to say.

    `determined` is whether the data alone determine stock size.
    """
    if not rests_on:
        return ""
    label = f"rests on {listing(rests_on, len(rests_on))}"
    if not determined:
        label += f"; {NOT_BY_DATA}"
    return label


def reliance_tag(rests_on: Sequence[str], *, determined: bool = True) -> str:
    """The label where space is short, such as in a row of a table or the corner of a figure."""
    if list(rests_on) == [PUBLISHED_PENALTY] and not determined:
        return f"{BY_PUBLISHED_METHOD}; {NOT_BY_DATA}"
    return reliance_label(rests_on, determined=determined)
