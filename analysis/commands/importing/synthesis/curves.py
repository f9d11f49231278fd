"""Reads each fleet's curves by size and by age, and works out their values in every year."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from analysis.commands.importing.synthesis import patterns
from analysis.commands.importing.synthesis.contents import Data
from analysis.commands.importing.synthesis.parameters import Line, take
from analysis.commands.importing.synthesis.patterns import Axis
from analysis.commands.importing.synthesis.stream import Stream
from analysis.core.arrays import Array, Cube, Matrix

_LINES_BY_DISCARD_OPTION = {0: 0, 1: 4, 2: 8, 3: 0, 4: 11}
# The second sex is a multiple of the first's curve, or else has offsets to its parameters.
_MALE_MULTIPLE, _FEMALE_MULTIPLE, _MALE_OFFSETS, _FEMALE_OFFSETS = range(1, 5)
_DOUBLE_NORMALS = (
    patterns.double_normal,
    patterns.scaled_double_normal,
    patterns.direct_double_normal,
)


class Curve(NamedTuple):
    """One fleet's selectivity by size or by age, as the control file gives it.

    In a pattern that mirrors another fleet, `special` is that fleet's number, from 1. No age below
    `youngest` is caught. `values` has shape (years, sexes, points).
    """

    axis: Axis
    pattern: int
    special: int
    youngest: int
    discard_option: int
    male_option: int
    lines: list[Line]
    retention_lines: list[Line]
    male_lines: list[Line]
    values: Cube

    @property
    def is_mirror(self) -> bool:
        """Whether it copies an earlier fleet's curve, in whole or in part."""
        return self.pattern in (patterns.MIRROR, patterns.MIRROR_OF_RANGE)


def size_axis(data: Data) -> Axis:
    """Return the source's size classes, as the points of a curve."""
    edges = data.source_edges[:-1]
    start = int(np.searchsorted(edges, data.bins[0])) if data.bins.size else 0
    return Axis(points=data.source_sizes, edges=edges, first_number=1, start=start)


def age_axis(data: Data) -> Axis:
    """Return the whole ages, as the points of a curve."""
    ages = np.arange(data.oldest_age + 1, dtype=float)
    return Axis(points=ages, edges=ages, first_number=0)


def read_curves(
    file: Stream, lines: Iterator[Line], rows: Matrix, axis: Axis, data: Data
) -> list[Curve]:
    """Take each fleet's lines for one axis: its selectivity, its retention, its second sex."""
    known = patterns.BY_AGE if axis.is_age else patterns.BY_SIZE
    curves: list[Curve] = []
    for name, row in zip(data.names, rows, strict=True):
        code, discard_option, male_option, special = map(int, row)
        youngest, pattern = divmod(code, 100) if axis.is_age else (0, code)
        what = f"{'age' if axis.is_age else 'size'} selectivity {pattern} of {name}"
        if pattern not in known:
            raise file.refuse(f"the {what} has no match here")
        if discard_option not in _LINES_BY_DISCARD_OPTION and not 0 < -discard_option <= len(
            curves
        ):
            raise file.misread(f"{name} has no such option for discards as {discard_option}")

        shape, count, each = known[pattern]
        curve = Curve(
            axis=axis,
            pattern=pattern,
            special=special,
            youngest=youngest,
            discard_option=discard_option,
            male_option=male_option if data.sexes == 2 else 0,
            lines=take(file, lines, count + each * (abs(special) or data.oldest_age)),
            retention_lines=take(file, lines, _LINES_BY_DISCARD_OPTION.get(discard_option, 0)),
            male_lines=take(file, lines, _male_line_count(file, male_option, shape, what)),
            values=np.empty((0, 0, 0)),
        )
        if curve.is_mirror and not 0 < special <= len(curves):
            raise file.misread(f"the {what} does not mirror an earlier fleet")
        values = _values(curve, known[pattern], curves, data)
        if not (np.isfinite(values).all() and values.max(axis=(1, 2)).min() > 0):
            raise file.refuse(f"the {what} cannot be worked out", "Correct its parameters")
        curves.append(curve._replace(values=values))
    return curves


def _male_line_count(file: Stream, male_option: int, shape: object, what: str) -> int:
    """Return the number of lines that set one sex's selectivity apart from the other's."""
    if male_option == 0:
        return 0
    if male_option in (_MALE_MULTIPLE, _FEMALE_MULTIPLE):
        return 4
    if male_option in (_MALE_OFFSETS, _FEMALE_OFFSETS) and shape is patterns.logistic:
        return 3
    if male_option in (_MALE_OFFSETS, _FEMALE_OFFSETS) and shape in _DOUBLE_NORMALS:
        return 5
    raise file.misread(f"the {what} cannot have the option {male_option} for males")


@np.errstate(all="ignore")  # the caller refuses a curve that is not finite
def _values(curve: Curve, pattern: patterns.Pattern, earlier: list[Curve], data: Data) -> Cube:
    """Return a curve's values, of shape (years, sexes, points)."""
    try:
        values = np.array([_in_year(curve, pattern, year, data) for year in data.years])
    except ValueError:  # such as a spline whose knots are out of order
        return np.full((1, 1, 1), np.nan)
    if curve.is_mirror:
        values *= earlier[curve.special - 1].values
    values[..., : curve.youngest] = 0
    return np.maximum(values, 0)


def _in_year(curve: Curve, pattern: patterns.Pattern, year: int, data: Data) -> Matrix:
    """Return a curve's values in one year, of shape (sexes, points)."""
    values = np.array([line.in_year(year).value for line in curve.lines])
    offsets = np.array([line.in_year(year).value for line in curve.male_lines])
    main = pattern.shape(curve.axis, values, curve.special)
    if curve.male_option == 0 or curve.is_mirror:
        return np.tile(main, (abs(data.sexes), 1))

    if curve.male_option in (_MALE_MULTIPLE, _FEMALE_MULTIPLE):
        bend, *logs = offsets
        points = curve.axis.points
        both = np.array(
            [main, main * np.exp(np.interp(points, [points[0], bend, points[-1]], logs))]
        )
        both /= both.max()
    else:
        both = np.array([main, _with_offsets(curve, pattern, values, offsets)])
    return both if curve.male_option in (_MALE_MULTIPLE, _MALE_OFFSETS) else both[::-1]


def _with_offsets(curve: Curve, pattern: patterns.Pattern, values: Array, offsets: Array) -> Array:
    """Return the second sex's curve. The last of its `offsets` is the height of its top."""
    if pattern.shape is patterns.logistic:
        return offsets[2] * pattern.shape(curve.axis, values + offsets[:2], curve.special)
    peak, rise, fall, last, top = offsets
    if values[5] <= patterns.UNSET:
        last = 0
    shifted = values + np.array([peak, 0, rise, fall, 0, last])
    return pattern.shape(curve.axis, shifted, curve.special, top=top)
