"""The seasonal parameters that more than one model has."""

from analysis.models.parameters import Parameter

CONCENTRATION = Parameter(
    name="kappa",
    symbol=r"\kappa",
    description="Concentration of recruitment",
    value=1,
    lower=0,
    upper=50,
    domain=(-100, 100),
)
"""kappa, which says how sharply recruitment peaks within the year."""


def seasonal_strengths() -> list[Parameter]:
    """kappa, q1 and q2, in that order: how seasonal recruitment and catchability are."""
    return [
        CONCENTRATION,
        Parameter(
            name="q1",
            symbol="q_1",
            description="Seasonal catchability, cosine term",
            value=0,
            lower=-5,
            upper=5,
            domain=(-50, 50),
        ),
        Parameter(
            name="q2",
            symbol="q_2",
            description="Seasonal catchability, sine term",
            value=0,
            lower=-5,
            upper=5,
            domain=(-50, 50),
        ),
    ]
