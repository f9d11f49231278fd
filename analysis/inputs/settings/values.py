"""The kinds of value that a setting can have."""

from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, Field


def _not_a_flag(value: Any) -> Any:
    """Refuse true and false, which pydantic would take for 1 and 0."""
    if isinstance(value, bool):
        raise ValueError("true or false is not a number. Write a number")
    return value


Number = Annotated[float, BeforeValidator(_not_a_flag)]
Positive = Annotated[Number, Field(gt=0)]
NotNegative = Annotated[Number, Field(ge=0)]
Fraction = Annotated[Number, Field(gt=0, lt=1)]
Share = Annotated[Number, Field(ge=0, le=1)]
Buffer = Annotated[Number, Field(gt=0, le=1)]
Name = Annotated[str, Field(min_length=1)]
Month = Annotated[int, Field(ge=1, le=12)]
Year = Annotated[int, Field(ge=1800, le=2200)]


def _twelve(values: tuple[float, ...]) -> tuple[float, ...]:
    """Refuse a list that is not one value for each month, or that is all zeros."""
    if len(values) != 12 or not any(values):
        raise ValueError("it needs 12 values, not all zero. List January to December")
    return values


ByMonth = Annotated[tuple[NotNegative, ...], AfterValidator(_twelve)]
