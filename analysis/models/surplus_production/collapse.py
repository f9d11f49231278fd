"""What happens to a catch that the stock cannot supply. The methods text quotes these numbers."""

from analysis.models.protocol import HARVEST_CAP

LEAST_LEFT = 1 - HARVEST_CAP
"""The least share of a year's starting biomass that is left at its end, before process error."""
FLOOR_WIDTH = 0.02
"""The scale on which that floor is rounded. With a third left, the rounding adds 2e-9."""
SHORTFALL_SD = 0.05
"""The standard deviation of the penalty on ln(1 + the missing catch over the starting biomass)."""
