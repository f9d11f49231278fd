"""The surplus-production model in words and equations, as one assessment configures it."""

import math

from analysis.core.formatting import exact, listing
from analysis.core.markup import literal, paragraphs, sentences
from analysis.inputs.calendar import MONTHS
from analysis.models.observations import observations_by_step
from analysis.models.parameters import Parameter
from analysis.models.protocol import Description, Setup
from analysis.models.surplus_production.collapse import LEAST_LEFT, SHORTFALL_SD
from analysis.models.surplus_production.parameters import (
    FIRST_DEPLETION_PRIOR,
    FOX,
    GROWTH_PRIOR,
    INDEX_ERROR_PRIOR,
    PROCESS_SPREAD_PRIOR,
    SCHAEFER,
    Input,
)
from analysis.models.wording import NO_MOVEMENT

_DEFAULT_PRIORS = (GROWTH_PRIOR, FIRST_DEPLETION_PRIOR, PROCESS_SPREAD_PRIOR, INDEX_ERROR_PRIOR)

_GLOSSARY = {
    "Surplus production": "What a stock would gain in a year without fishing: its growth and "
    "recruitment, less its natural deaths.",
    "Intrinsic rate of growth": "The parameter r, which sets how fast a depleted stock rebuilds.",
    "Carrying capacity": "The biomass K at which an unfished stock settles.",
    "Process error": "The chance variation in a year's change of biomass, as distinct from error "
    "in measuring it.",
}


def describe(setup: Setup) -> Description:
    """The model's equations, assumptions, settings and terms, for the report."""
    assessment: Input = setup.assessment
    shape = next(p for p in setup.parameters if p.name in ("shape", "depletion_at_msy"))
    curve = _curve_name(shape)
    first = assessment.calendar.label(assessment.years[0])
    following = assessment.calendar.label(assessment.years[-1] + 1)
    quantities = {
        "unfished_biomass_t": "Unfished biomass, $K$ (t)",
        "first_biomass_t": f"Biomass at the start of {first} (t)",
        "next_biomass_t": f"Biomass at the start of {following} (t)",
        "next_depletion": f"Biomass at the start of {following}, over $K$",
    }
    if shape.name != "shape":
        quantities["shape"] = "Shape of the production curve, $n$"
    for name in assessment.index.name.unique():
        quantities[f"catchability:{name}"] = f"Catchability of {literal(name)} (index per t)"
    kind = "state-space " if assessment.settings.process_error else ""
    return Description(
        name=f"{kind}{curve} surplus-production model",
        outline=(
            "It follows the stock's total biomass from the start of one year to the start of the "
            "next, and needs no growth, mortality, ages or lengths."
        ),
        equations=paragraphs(
            _dynamics(assessment, curve),
            _observations(assessment),
            _priors(setup),
        ),
        assumptions=_assumptions(assessment, shape),
        settings=[
            ("First month of the fishing year", MONTHS[assessment.settings.year_start_month - 1]),
            ("Production curve", curve),
            ("Years with process error", _process_span(assessment) or "None"),
        ],
        quantities=quantities,
        seasonal={},
        glossary=_GLOSSARY,
        stock_recruit=False,
    )


def _curve_name(shape: Parameter) -> str:
    """Whose production curve it is."""
    if not shape.estimated:
        named = {
            ("shape", SCHAEFER): "Schaefer",
            ("depletion_at_msy", 0.5): "Schaefer",
            ("shape", FOX): "Fox",
        }
        return named.get((shape.name, shape.value), "Pella-Tomlinson")
    return "Pella-Tomlinson"


def _process_span(assessment: Input) -> str:
    """The years that have a process error, or "" if none has."""
    years = assessment.settings.process_years(assessment.years)
    return assessment.calendar.span(years[0], years[-1]) if years else ""


def _dynamics(assessment: Input, curve: str) -> str:
    if curve == "Fox":
        production = r"g(B) = -r B \ln\frac{B}{K}"
        peak = r"at a biomass of $K / e$, where $F = r$"
    elif curve == "Schaefer":
        production = r"g(B) = r B \left(1 - \frac{B}{K}\right)"
        peak = r"at a biomass of $K / 2$, where $F = r / 2$"
    else:
        production = r"g(B) = \frac{r}{n - 1} B \left(1 - \left(\frac{B}{K}\right)^{n - 1}\right)"
        peak = r"at the share $P_{\mathrm{MSY}} = n^{-1 / (n - 1)}$ of $K$, where $F = r / n$"

    errors = r"There is no process error: every $\eta_y$ is zero."
    if span := _process_span(assessment):
        errors = (
            rf"For {span}, the process errors $\eta_y = \sigma_P z_y$ are random effects, with "
            "each $z_y$ standard normal."
        )
        if assessment.settings.process_years(assessment.years) != assessment.years:
            errors += " In earlier years they are zero."
    first = assessment.calendar.label(assessment.years[0])
    last = assessment.calendar.label(assessment.years[-1])
    return rf"""
### Production and catch

The biomass $B_y$ at the start of year $y$ gains its surplus production $g$ and loses the catch
$C_y$ of all fleets {{cite:p}}`quinn1999`:

$$
B_{{y+1}} = \left(B_y + g(B_y) - C_y\right) e^{{\eta_y}}.
$$ (eq-biomass)

The stock enters {first} at the share $P_1$ of its unfished biomass, $K$. {errors}

Production follows the {curve} curve, in which $r$ sets how fast the stock can grow:

$$
{production}.
$$ (eq-production)

Fishing mortality is $F_y = C_y / B_y$. Production peaks at MSY, {peak}.

A year's biomass is that at its start, so the status for {last} comes before that year's catch. The
advice and the projections start from the biomass that the catch of {last} leaves.

A catch cannot leave less than {LEAST_LEFT:.0%} of $B_y$, and that floor is smoothed. If it would,
the log of one plus the missing share of $B_y$ is penalised as a normal deviate with a standard
deviation of {exact(SHORTFALL_SD)}.
"""


def _observations(assessment: Input) -> str:
    rows = observations_by_step(assessment)
    index = rows[rows.kind == "index"]
    variance = r"\sigma_{I,f}^2" if index.name.nunique() > 1 else r"\sigma_I^2"
    weighting = ""
    if (index.cv > 0).any():
        variance += r" + \ln(1 + \mathrm{CV}_{f,y}^2)"
        weighting = ", weighted by the inverse of the variance"
    remarks = [
        rf"Each catchability $q_f$ is the geometric mean of $I_{{f,y}} / B_y$ over its "
        f"series{weighting}."
    ]
    if assessment.settings.catchability_prior == "uniform":
        remarks.append(
            "Each has a uniform prior, which multiplies the likelihood by $q_f$ and so favours a "
            "smaller stock."
        )
    if (rows.rows > 1).any():
        remarks.append("Values from the same series and year are averaged.")
    if (rows.kind == "biomass").any():
        remarks.append(
            r"An estimate of absolute biomass is lognormal about $B_y$ itself, and the variance of "
            r"its log is $\ln(1 + \mathrm{CV}^2)$."
        )
    return rf"""
### Fit to the data

Index $I_{{f,y}}$ of series $f$ is lognormal about a multiple of the biomass at the start of its
year:

$$
\ln I_{{f,y}} \sim \mathrm{{Normal}}\left(\ln(q_f B_y), {variance}\right).
$$ (eq-index)

{sentences(*remarks)}
"""


def _priors(setup: Setup) -> str:
    """A section on the default priors that are in use, or "" if none is."""
    statements = []
    for prior in _DEFAULT_PRIORS:
        symbols = [f"${p.symbol}$" for p in setup.parameters if p.estimated and p.prior is prior]
        if not symbols:
            continue
        if prior.distribution == "lognormal":
            median = math.exp(prior.log_mean)
            lower = median / math.exp(1.96 * prior.log_sd)
            upper = median * math.exp(1.96 * prior.log_sd)
        else:
            median = prior.mean
            lower = median - 1.96 * prior.sd
            upper = median + 1.96 * prior.sd
        statements.append(
            f"- For {listing(symbols)}, it is {prior.distribution} with a median of {median:.2g}, "
            f"and 95% of it lies between {lower:.2g} and {upper:.2g}."
        )
    if not statements:
        return ""
    return paragraphs(
        "### Default priors",
        "Catch and an index can seldom tell a large, slow stock from a small, fast one, or process "
        "error from error in the index. These parameters therefore have a weak default prior, "
        "which is the same for every stock. There is no default prior on $K$.",
        "\n".join(statements),
    )


def _assumptions(assessment: Input, shape: Parameter) -> list[str]:
    assumptions = [
        NO_MOVEMENT,
        "The catch is known without error, and is the only death that fishing causes.",
        "Each index is proportional to biomass, with no trend in catchability within a series.",
        "Production depends on the year's biomass alone, with no delay and no effect of ages.",
        "The rate of growth and the unfished biomass are the same in every year.",
    ]
    if not shape.estimated:
        assumptions.append("The share of unfished biomass that gives MSY is known.")
    if not assessment.settings.process_error:
        assumptions.append("Biomass follows the production curve exactly.")
    return assumptions
