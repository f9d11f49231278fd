"""The land on a map, against places whose positions are known."""

import pytest
from matplotlib.figure import Figure

from analysis.report.figures.coast import draw_land, land_within


@pytest.mark.parametrize(
    ("longitude", "latitude", "is_land"),
    [
        (152.9, -27.5, True),  # Brisbane
        (153.25, -27.25, False),  # Moreton Bay
        (153.42, -27.15, True),  # Moreton Island
        (152.8, -24.95, False),  # Hervey Bay
        (183.5, -43.8, None),  # the Chatham Islands, east of the 180th meridian
    ],
)
def test_land_and_sea_are_where_they_should_be(longitude, latitude, is_land):
    box = {"west": longitude - 1, "east": longitude + 1}
    countries = land_within(**box, south=latitude - 1, north=latitude + 1)
    assert len(countries) == 1
    if is_land is not None:
        assert countries[0].contains_point((longitude, latitude)) == is_land


def test_the_open_ocean_has_no_land():
    axes = Figure().subplots()
    axes.set(xlim=(-130, -125), ylim=(-50, -45))
    assert not draw_land(axes)


def test_the_inland_corners_of_a_map_are_land():
    (australia,) = land_within(west=147, south=-28.2, east=157.4, north=-22.4)
    assert australia.contains_points([(147, -22.4), (147, -28.2)]).all()
