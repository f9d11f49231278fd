"""Results as the command line prints them."""

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from analysis.estimates import Value
from analysis.formatting import UNDEFINED, Format, interval, number, percent, tonnes, with_interval
from analysis.growth_results import GROWTH_LABELS, GrowthResults
from analysis.logbook_results import Standardised
from analysis.results import Results

_ADVICE: dict[str, tuple[str, Format]] = {
    "msy_t": ("MSY", tonnes),
    "depletion_at_msy": ("Biomass at MSY, share of unfished", percent),
    "yield_at_target_t": ("Yield at the target", tonnes),
    "f_over_f_target": ("Last year's F over target F", number),
    "mey_t": ("MEY", tonnes),
    "advised_catch_t": ("Control rule catch next year", tonnes),
}


def print_results(results: Results) -> None:
    console = Console(highlight=False, markup=False)
    console.print(results.title, style="bold")
    if results.data_status == "simulated":
        console.print("The data are simulated.")
    console.print(
        f"Status: {results.status}", style="green" if results.status == "ok" else "bold red"
    )

    posterior = results.posterior
    headers = [
        "",
        "Estimate",
        "95% interval",
        *(["Posterior", "95% interval"] if posterior else []),
    ]
    table = Table(*headers, box=box.SIMPLE_HEAD, collapse_padding=True, pad_edge=False)
    table.columns[0].overflow = "fold"

    def add(name: str, value: Value, sampled: Value | None, form: Format, defined: bool) -> None:
        cells = [
            cell
            for item in filter(None, [value, sampled])
            for cell in (
                (form(item.estimate), interval(item, form)) if defined else (UNDEFINED, "")
            )
        ]
        table.add_row(Text(name), *cells)

    determined = results.stock_size_determined
    last = f"Biomass in {results.depletion.year[-1]}, share of unfished"
    add(
        last,
        results.depletion.at(-1),
        posterior.depletion.at(-1) if posterior else None,
        percent,
        determined,
    )
    for key, (name, form) in _ADVICE.items():
        if value := results.reference_point_intervals.get(key):
            add(
                name,
                value,
                posterior.reference_points[key] if posterior else None,
                form,
                determined,
            )
    table.add_section()
    for name, value in results.parameters.items():
        sampled = posterior.parameters[name] if posterior else None
        add(name, value, sampled, lambda x: number(x, 4), True)
    console.print(table)

    for check in results.checks:
        if check.outcome == "pass":
            console.print(f"pass  {check.name}: {check.finding}", soft_wrap=True)
    for warning in results.warnings:
        console.print(f"WARN  {warning}", style="yellow", soft_wrap=True)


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
