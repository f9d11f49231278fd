"""A value or setting that can be used, but looks like a slip."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Suspect:
    """Something that looks like a slip: `where` it is, the `fault` seen in it, and the `remedy`.

    One that is `grave` makes a fit unreliable, and any other is a caution. One that the settings
    have `confirmed` is neither. `values` has each value that it covers, as the kind of table, the
    fleet or series, the fishing year and the position in that year.
    """

    where: str
    fault: str
    remedy: str
    grave: bool = False
    confirmed: bool = False
    values: frozenset[tuple[str, str, int, int]] = frozenset()

    @property
    def finding(self) -> str:
        """Where it is and what is odd about it, as a sentence."""
        return f"{self.where}: {self.fault}."

    def __str__(self) -> str:
        return f"{self.finding} {self.remedy}"
