"""Subsets of the fleets, numbered so that they can index an array.

Fleet f is in a subset if bit f of the subset's number is set. With two fleets, 0 is the empty
subset, 1 and 2 hold one fleet each, and 3 holds both. The subsets of the first f fleets are
therefore those numbered below `alone(f)`. Only this module relies on the bits.
"""

from analysis.core.compiled import vector_kernel

EMPTY = 0


@vector_kernel
def alone(fleet: int) -> int:
    """The subset that holds only this fleet. No subset with a lower number holds it."""
    return 1 << fleet


@vector_kernel
def includes(subset: int, fleet: int) -> bool:
    """Whether the fleet is in the subset."""
    return subset & alone(fleet) != 0


@vector_kernel
def joined(subset: int, fleet: int) -> int:
    """The subset with this fleet added."""
    return subset | alone(fleet)


@vector_kernel
def without(subset: int, fleet: int) -> int:
    """The subset with this fleet taken out."""
    return subset & ~alone(fleet)


@vector_kernel
def next_with(subset: int, fleet: int) -> int:
    """The next subset, after one that holds this fleet, to hold it too."""
    return joined(subset + 1, fleet)


def members(subset: int, fleets: int) -> list[int]:
    """The fleets in a subset, out of this many. It is for use outside compiled code."""
    return [fleet for fleet in range(fleets) if subset & (1 << fleet)]
