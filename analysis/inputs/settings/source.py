"""`source.yml`: how a rebuilt report stands to the publication that it rebuilds."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from analysis.inputs.settings.document import Section
from analysis.inputs.settings.values import Name

SOURCE_FILE = "source.yml"
Label = Annotated[str, Field(pattern=r"^(fig|tab)-[a-z0-9-]+$")]


class Departure(Section):
    """One way in which the report differs from the publication, whose passage is at `source`."""

    topic: Name
    source: str = ""
    published: Name
    here: Name


class SourceItem(Section):
    """A table or figure of the publication, with the labels of those that stand for it here.

    `reason` says why there is none, or how the counterpart differs.
    """

    item: Name
    shows: Name
    counterpart: tuple[Label, ...] = ()
    reason: str = ""

    @model_validator(mode="after")
    def _accounted_for(self) -> Self:
        if not (self.counterpart or self.reason):
            raise ValueError("it has no counterpart and no reason. Give one or the other")
        return self


class Source(Section):
    """The contents of `source.yml`."""

    departures: tuple[Departure, ...] = ()
    contents: tuple[SourceItem, ...] = ()
