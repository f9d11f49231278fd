"""Results as the command line prints them."""

from functools import partial

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from analysis.core.formatting import (
    UNDEFINED,
    Format,
    chance,
    decimals,
    interval,
    number,
    ordinal,
    percent,
    tonnes,
    with_interval,
)
from analysis.models.configuration import DEVIATION_NAME
from analysis.report.context import LIKELIHOOD, POSTERIOR
from analysis.results import Headline, Results
from analysis.results.assumptions import Assumptions
from analysis.results.growth import GROWTH_LABELS, GrowthResults
from analysis.results.logbooks import Standardised

_REFERENCE_POINTS: dict[str, tuple[str, Format]] = {
    "depletion_at_msy": ("Biomass at MSY, share of unfished", percent),
    "yield_at_target_t": ("Yield at the target", tonnes),
    "b_over_b_msy": ("Last year's B/Bmsy", number),
    "f_over_f_msy": ("Last year's F/Fmsy", number),
    "f_over_f_target": ("Last year's F over target F", number),
    "mey_t": ("MEY", tonnes),
}
_QUANTITIES: dict[str, tuple[str, Format]] = {
    "unfished_biomass_t": ("Unfished biomass", tonnes),
    "steepness": ("Steepness", number),
}


def print_results(results: Results) -> None:
    """Print the headline, the other estimates of the same estimator, and then the checks."""
    console = Console(highlight=False, markup=False)
    console.print(results.title, style="bold")
    if results.data_status == "simulated":
        console.print("The data are simulated.")
    console.print(
        f"Status: {results.status}", style="green" if results.status == "ok" else "bold red"
    )
    if results.rests_on:
        console.print(f"This result {results.reliance}.", style="yellow", soft_wrap=True)
    for line in _headline_lines(results):
        console.print(line, soft_wrap=True)
    if results.assumptions and results.assumptions.wider:
        console.print(results.assumptions.describe_wider(), style="yellow", soft_wrap=True)
    console.print(_estimates(results))
    if results.assumptions:
        console.print(_structures(results.assumptions))
    for check in results.checks:
        if check.outcome == "pass":
            console.print(f"pass  {check.name}: {check.finding}", soft_wrap=True)
    for warning in results.warnings:
        console.print(f"WARN  {warning}", style="yellow", soft_wrap=True)


def _headline_lines(results: Results) -> list[str]:
    """Final biomass, MSY and the advised catch, and which estimator they are from."""
    headline = results.headline
    biomass = f"Biomass in {results.depletion.year[-1]}"
    if not results.has_stock_size:
        reason = "The data do not determine stock size."
        if results.search_failed:
            reason = "The search for the best fit failed."
        return [f"{biomass}, MSY and the advised catch: {UNDEFINED}", reason]

    depletion = results.lead.depletion.at(-1)
    lines = [f"{biomass}: {with_interval(depletion, percent)} of unfished"]
    if target := results.target:
        line = f"Target: {percent(target.depletion)} of unfished"
        if target.is_default:
            line += " (Stockbook's default; set yours as advice.target_depletion)"
        lines.append(line)
    if headline and headline.above_target is not None:
        lines.append(
            f"Chance above the target: {chance(headline.above_target)}; "
            f"below the limit: {chance(headline.below_limit)}"
        )
    lines.append(f"MSY: {with_interval(results.lead.reference_points['msy_t'], tonnes)}")
    if headline is None:
        catch = results.reference_points["advised_catch_t"]
        return [*lines, f"Advised catch next year: {tonnes(catch)}, by maximum likelihood"]
    return [*lines, _advice_line(headline), headline.basis]


def _advice_line(headline: Headline) -> str:
    """The advised catch, its percentile, and the chance that it is too high."""
    percentile = f"{ordinal(headline.advice_percentile)} percentile"
    if headline.advised_catch_t is None:
        return f"Advised catch next year: {UNDEFINED}, as the fit gives no {percentile}"
    line = f"Advised catch next year: {tonnes(headline.advised_catch_t)} ({percentile}"
    if headline.chance_above_rule is not None:
        line += f"; {chance(headline.chance_above_rule)} chance of exceeding the rule's true catch"
    return f"{line})"


def _estimates(results: Results) -> Table:
    """The reference points that are not in the headline, and the parameters but deviations."""
    estimator = LIKELIHOOD
    if results.headline and results.headline.estimator == "posterior":
        estimator = POSTERIOR
    table = Table(
        "",
        estimator.estimate,
        "95% interval",
        box=box.SIMPLE_HEAD,
        collapse_padding=True,
        pad_edge=False,
    )
    table.columns[0].overflow = "fold"
    if results.has_stock_size:
        values = results.lead.reference_points | results.lead.quantities
        for key, (name, form) in (_REFERENCE_POINTS | _QUANTITIES).items():
            value = values.get(key)
            if value:
                table.add_row(Text(name), form(value.estimate), interval(value, form))
        table.add_section()
    four_figures = partial(number, digits=4)
    for name, value in results.lead.parameters.items():
        if not DEVIATION_NAME.fullmatch(name):
            table.add_row(Text(name), four_figures(value.estimate), interval(value, four_figures))
    return table


def _structures(found: Assumptions) -> Table:
    """The other structures that were tried, and the range of advice over those that are allowed."""
    caption = "By maximum likelihood. The gain is in log likelihood."
    if found.advice_range_t:
        caption += f" Those marked as allowed advise {found.describe_range()}."
    table = Table(
        "Structure",
        "Gain",
        "Allowed",
        "Status",
        "Biomass",
        "Advice",
        caption=caption,
        caption_justify="left",
        box=box.SIMPLE_HEAD,
        collapse_padding=True,
        pad_edge=False,
    )
    for trial in found.trials:
        sized = trial.depletion.estimate is not None
        table.add_row(
            trial.label,
            decimals(1)(trial.gain),
            "yes" if trial.allowed else "no",
            trial.status,
            with_interval(trial.depletion, percent) if sized else UNDEFINED,
            tonnes(trial.advised_catch_t),
        )
    return table


def print_index(results: Standardised) -> None:
    console, index = Console(highlight=False, markup=False), results.index
    console.print(
        f"Status: {results.status}", style="green" if results.status == "ok" else "bold red"
    )
    figures = {"dispersion": results.dispersion, "theta": results.theta}
    figures |= {f"SD of {name}": sd for name, sd in results.random_sd.items()}
    figures |= {f"slope of {name}": slope.estimate for name, slope in results.slopes.items()}
    parts = [f"{name} {number(value)}" for name, value in figures.items() if value is not None]
    console.print(
        ", ".join([f"{results.rows:,} rows", f"{results.coefficients:,} coefficients", *parts])
    )
    table = Table("Year", "Relative index", "Standard error", "Prediction", box=box.SIMPLE_HEAD)
    for year, *values in zip(index.year, index.relative, index.se, index.estimate, strict=True):
        table.add_row(str(year), *map(number, values))
    console.print(table)
    for warning in results.warnings:
        console.print(f"WARN  {warning}", style="yellow", soft_wrap=True)


def print_growth(results: GrowthResults) -> None:
    print(
        f"Status: {results.status}\nEach year's juveniles are followed from month "
        f"{results.first_month}."
    )
    for sex, fit in results.fits.items():
        print(f"\n{sex.capitalize()}, {sum(month.animals for month in fit.months):,.0f} animals")
        for key, value in fit.parameters.items():
            text = UNDEFINED if key in fit.undetermined else with_interval(value)
            print(f"  {GROWTH_LABELS[key]}: {text}")
    for warning in results.warnings:
        print(f"Warning: {warning}")
