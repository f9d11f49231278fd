"""The keys under `tables`: how to read a table as it stands."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from analysis.inputs.settings.document import Section
from analysis.inputs.settings.values import Month, Name


def _known(encoding: str) -> str:
    """Return the name of an encoding, and refuse one that Python does not know."""
    try:
        b"year".decode(encoding, "replace")
    except (LookupError, UnicodeError):
        raise ValueError("there is no such encoding. Name a code page, such as cp1251") from None
    return encoding


Encoding = Annotated[str, AfterValidator(_known)]


class TableOptions(Section):
    """How to read a table that was laid out for another program."""

    rename: dict[Name, Name] = Field(default_factory=dict)
    keep: dict[Name, tuple[str, ...]] = Field(default_factory=dict)
    months: dict[Name, Month] = Field(default_factory=dict)
    sheet: Name | None = None
    encoding: Encoding | None = None
    date_order: Literal["day-first", "month-first"] | None = None
    size_unit: Literal["mm", "cm"] | None = None
    check_slips: bool = True


class Tables(Section):
    """The options for reading each of the tables under `files`."""

    catch: TableOptions = TableOptions()
    index: TableOptions = TableOptions()
    biomass: TableOptions = TableOptions()
    compositions: TableOptions = TableOptions()
    growth: TableOptions = TableOptions()
