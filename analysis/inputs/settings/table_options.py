"""The keys under `tables`: how to read a table as it stands."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from analysis.inputs.reading.units import KILOGRAMS, unit_named
from analysis.inputs.settings.document import Section
from analysis.inputs.settings.values import Month, Name, Year

ERROR_TYPES = {
    "cv": "CVs",
    "percent": "CVs in percent",
    "se": "standard errors in the unit of the values",
    "log-se": "standard errors of the log",
}
"""What each `error_type` means."""
_ONLY_FOR = {
    "columns": ("catch", "index", "biomass"),
    "unit": ("catch", "biomass"),
    "effort": ("index",),
    "error_columns": ("index", "biomass"),
    "error_type": ("index", "biomass"),
    "confirmed": ("catch", "index", "biomass", "compositions", "ages"),
}


def _known(encoding: str) -> str:
    """Return the name of an encoding, and refuse one that Python does not know."""
    try:
        b"year".decode(encoding, "replace")
    except (LookupError, UnicodeError):
        raise ValueError("there is no such encoding. Name a code page, such as cp1251") from None
    return encoding


def _weight(words: str) -> str:
    """Return the unit of weight that some words name, and refuse any others."""
    unit = unit_named(words)
    if unit is None:
        raise ValueError(f"there is no such unit. Use one of {', '.join(KILOGRAMS)}")
    return unit


Encoding = Annotated[str, AfterValidator(_known)]
WeightUnit = Annotated[str, AfterValidator(_weight)]


class Confirmed(Section):
    """A value that looks like a slip and is right, by its fleet or series and its date.

    A run of values goes by the date of its first. With no date, it is the fleet as a whole.
    """

    name: Name
    year: Year | None = None
    month: Month | None = None

    @model_validator(mode="after")
    def _dated_in_full(self) -> Self:
        if self.month and not self.year:
            raise ValueError("it has a month but no year. Add the year")
        return self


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
    columns: tuple[Name, ...] = ()
    unit: WeightUnit | None = None
    effort: dict[Name, Name] = Field(default_factory=dict)
    error_columns: dict[Name, Name] = Field(default_factory=dict)
    error_type: Literal["cv", "percent", "se", "log-se"] | None = None
    confirmed: tuple[Confirmed, ...] = ()

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if self.columns and self.effort:
            raise ValueError("it has both columns and effort. Keep one")
        return self


class Tables(Section):
    """The options for reading each of the tables under `files`."""

    catch: TableOptions = TableOptions()
    index: TableOptions = TableOptions()
    biomass: TableOptions = TableOptions()
    compositions: TableOptions = TableOptions()
    ages: TableOptions = TableOptions()
    discards: TableOptions = TableOptions()
    growth: TableOptions = TableOptions()
    index_errors: TableOptions = TableOptions()
    management: TableOptions = TableOptions()

    @model_validator(mode="after")
    def _options_suit_tables(self) -> Self:
        for kind, options in self:
            for option, kinds in _ONLY_FOR.items():
                if getattr(options, option) and kind not in kinds:
                    raise ValueError(
                        f"{option} does not apply to {kind}. Give it under {' or '.join(kinds)}"
                    )
        return self
