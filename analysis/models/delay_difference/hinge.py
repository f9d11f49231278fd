"""How DDUST's recruitment penalty is smoothed. The methods text quotes this number."""

HINGE_WIDTH = 0.05
"""The width over which the penalty is smoothed, as a share of its threshold."""
