"""Curves by age, samples of ages and a fished start, in words and equations."""

from analysis.core.formatting import counted, exact, listing, number
from analysis.core.markup import literal, paragraphs, sentences
from analysis.inputs.settings.sizes import Sizes
from analysis.models.age_structured.initial import initial_fleets
from analysis.models.age_structured.settings import AgeSelectivity, AgeSettings, Growth, Input, Life
from analysis.models.sized.equations import DOUBLE_NORMAL, weighting_text
from analysis.models.sized.wording import Rows, animals, size_text, values_text

_LOGISTIC = r"""A logistic selectivity by age is

$$
v_a = \frac{1}{1 + 19^{(a^{50} - a)/a^w}}.
$$ (eq-age-logistic)"""

_INITIAL = r"""Before the first year each fleet $j$ had a steady fishing mortality $F^0_j$, with the
first year's rules and curves. The stock starts in the exact equilibrium of Equation
{eq}`eq-survival` under it."""

_INITIAL_RECRUITS = r"""If that leaves a share $\rho$ of the unfished spawning biomass for each
recruit, the recruits that replace themselves are

$$
R = R_0 \frac{4 h \rho - (1 - h)}{(5 h - 1) \rho}.
$$ (eq-initial)"""

_AGE_SAMPLES = r"""### Fit to the age compositions

If a share $q_a$ of the animals that a sample is drawn from has $a$ whole years of age, the
predicted proportion in age class $b$ is $p_b = \sum_a q_a E_{a,b}$. Here $E_{a,b}$ is the chance
that such an animal is read as that class. With observed proportions $o_b$ in $c$ classes that are
not empty, and an effective sample size $\nu$, a sample adds

$$
\lambda \left(\nu \sum_b o_b \ln\frac{o_b}{p_b} - \frac{c - 1}{2} \ln \nu\right)
$$ (eq-ages)"""


def has_ages(assessment: Input) -> bool:
    """Whether any sample of ages is fitted."""
    return assessment.ages is not None and not assessment.ages.empty


def listed_growth(sizes: Sizes, growth: Growth) -> dict[str, str]:
    """The mean lengths that replace one sex's growth curve, in words, by topic."""
    rows = {}
    if listed := growth.by_age_mm:
        points = [f"{size_text(sizes, listed[age])} at age {age:g}" for age in sorted(listed)]
        rows["Listed growth"] = f"In place of the curve, from {points[0]} to {points[-1]}"
    if growth.oldest_mm:
        rows["Mean length of the last age"] = size_text(sizes, growth.oldest_mm)
    return rows


def maturity_settings(life: Life) -> dict[str, str]:
    """One sex's maturity in words, by topic, if it goes by age."""
    curve = life.maturity
    if curve and curve.by_age:
        return {"Maturity": f"By age from 0: {values_text(curve.by_age)}"}
    if curve and curve.a50_years and curve.a95_years:
        ages = f"half mature at {curve.a50_years:.4g} years and 95% at {curve.a95_years:.4g}"
        return {"Maturity": f"Logistic, with {ages}"}
    return {}


def _listed_selectivity(assessment: Input) -> Rows:
    """A row for each list of selectivity by age, and for each list that replaces one."""
    settings = assessment.settings
    rows = []
    for name, gear in settings.age_gears.items():
        for sex in settings.biology.sexes:
            curve = gear.age_curve(sex)
            topic = f"Selection of {animals(sex)} by {literal(name)}"
            if curve.by_age:
                rows.append((topic, f"By age from 0: {values_text(curve.by_age)}"))
            for year, shares in sorted(curve.by_age_from.items()):
                since = assessment.calendar.label(year)
                rows.append((f"{topic}, from {since}", f"By age from 0: {values_text(shares)}"))
    return rows


def age_settings(assessment: Input) -> Rows:
    """The rows on fixed selectivity by age, the classes and errors of ages, and the start."""
    settings = assessment.settings
    rows = _listed_selectivity(assessment)
    if (setting := settings.age_compositions) and has_ages(assessment):
        first, last = setting.classes[[0, -1]]
        text = f"{setting.classes.size}, from {first:g} years or under to {last:g} or over"
        if setting.unsexed_classes:
            sexed = setting.classes[setting.unsexed_classes]
            text += f"; both sexes count as females below age {sexed:g}"
        rows.append(("Age classes of the samples", text))
        for name, error in setting.errors.items():
            means, sds = error.moments(settings.biology.oldest_age_years + 1)
            text = f"CV {exact(error.cv)}" if error.cv else f"SD by age from 0: {values_text(sds)}"
            if isinstance(error.sd_years, float):
                text = f"SD {exact(error.sd_years)} years"
            if error.mean_years:
                text += f"; mean reading by age from 0: {values_text(means)}"
            rows.append((f"Ageing error “{literal(name)}”", text))
    for name, fleet in initial_fleets(assessment).items():
        amount = f"{number(fleet.catch / 1000)} t"
        if name in assessment.catch.counted_fleets:
            amount = f"{number(fleet.catch)} animals"
        text = f"{amount} a year, with a CV of {exact(fleet.cv)}" if fleet.catch else "Not known"
        rows.append((f"Catch of {literal(name)} before the first year", text))
    return rows


def by_age_equations(settings: AgeSettings) -> str:
    """The paragraphs on selectivity by age, as MyST. They are empty if no gear has any."""
    curves = {
        name: [gear.age_curve(sex) for sex in settings.biology.sexes]
        for name, gear in settings.age_gears.items()
    }
    flat = AgeSelectivity()
    gears = [literal(name) for name, own in curves.items() if any(c != flat for c in own)]
    if not gears:
        return ""
    forms = {curve.form for own in curves.values() for curve in own}
    parts = [f"For {listing(gears)}, a selectivity $v_a$ by whole years of age multiplies $v_l$."]
    if "logistic" in forms:
        parts.append(_LOGISTIC)
    if "double-normal" in forms and "double-normal" in settings.selectivity_forms:
        parts.append("A double-normal one is Equation {eq}`eq-double-normal`, in years.")
    elif "double-normal" in forms:
        parts.append(DOUBLE_NORMAL)
    return paragraphs(*parts)


def initial_equations(assessment: Input) -> str:
    """The section on the stock before the first year. It is empty for a plain unfished start."""
    initial = assessment.settings.initial
    fleets = initial_fleets(assessment)
    parts = []
    if fleets:
        follows_curve = initial.recruitment == "equilibrium"
        parts += [_INITIAL, _INITIAL_RECRUITS if follows_curve else "Its recruitment is $R_0$."]
    if any(fleet.catch for fleet in fleets.values()):
        parts.append(
            "Each initial catch in {numref}`tab-settings` is lognormal about the catch that the "
            "fleet's $F^0_j$ takes."
        )
    if initial.deviation_years:
        years = counted(initial.deviation_years, "year")
        parts.append(
            f"The broods of the {years} before the first are scaled by recruitment deviations of "
            "their own, which are treated like the others."
        )
    return paragraphs("### Initial state", *parts) if parts else ""


def age_sample_equations(assessment: Input) -> str:
    """The section on the fit to the samples of ages, as MyST. It is empty if there are none."""
    setting = assessment.settings.age_compositions
    if setting is None or not has_ages(assessment):
        return ""
    reading = "Ages are taken to be read without error."
    if setting.errors:
        reading = (
            "A reading is normal, with the spread that {numref}`tab-settings` gives, and is "
            "rounded down to whole years. Its mean is the middle of the true year of age, unless "
            "that table gives another."
        )
    weighting = weighting_text(assessment, setting, assessment.ages, mean_of="age")
    return paragraphs(
        _AGE_SAMPLES, sentences("to the negative log likelihood.", weighting), reading
    )
