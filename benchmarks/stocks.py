"""Simulated stocks, one for each model, whose truth and data are drawn afresh from a seed.

Each is unfished at first. Fishing rises for half of the years, to between 0.6 and 1.2 times the F
that would leave a fifth of the unfished stock, and then falls to a share of that. Any steepness is
drawn from its default prior, and recruitment or process error and every observation are redrawn.
"""

import json
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from analysis.advice.reference_points import f_at_depletion
from analysis.core.arrays import Array
from analysis.inputs.snapshot import dated
from analysis.models import load
from analysis.models.protocol import Setup
from analysis.workflow.base_fit.outputs import Outputs

YEARS = range(1991, 2021)
RECRUITMENT_SD = 0.4
PROCESS_SD = 0.08
"""Of biomass, in the model that has no recruitment."""
INDEX_SD = 0.15
ANIMALS_MEASURED = 200
"""Each year, in the models with sizes."""

_WEIGHT = {"a": 2e-4, "b": 3.0}
_MATURITY = {"l50_mm": 80, "l95_mm": 100}
_SIZED = {
    "files": {"catch": "catch.csv", "index": "index.csv", "compositions": "sizes.csv"},
    "sizes": {"first_mm": 45, "last_mm": 185, "width_mm": 10},
    "fleets": {"pot": {"selectivity": {"form": "logistic-width", "l50": "l50", "width": "width"}}},
}
_SELECTIVITY = {"l50": 95.0, "width": 20.0}


class Stock(NamedTuple):
    """A model's settings, and the true values of the parameters that are not redrawn."""

    settings: dict[str, Any]
    truth: dict[str, float]


STOCKS = {
    "delay-difference": Stock(
        settings={
            "biology": {
                "natural_mortality_per_year": 0.25,
                "weight_before_recruitment_kg": 0.8,
                "weight_at_recruitment_kg": 1.0,
                "rho": 0.8,
            },
        },
        truth={"log_r0": 13.0, "sigma_index": INDEX_SD},
    ),
    "length-structured": Stock(
        settings=_SIZED
        | {
            "biology": {
                "natural_mortality_per_year": 0.3,
                "spawning_by_month": [1] * 12,
                "combined": {
                    "growth": {"l_inf_mm": 160, "k_per_year": 0.3, "scale_mm": 3},
                    "weight": _WEIGHT,
                    "maturity": _MATURITY,
                },
            },
            "recruitment": {"size": {"median_mm": 55, "log_sd": 0.15}},
        },
        truth=_SELECTIVITY | {"gamma": -3.0},
    ),
    "moult": Stock(
        settings=_SIZED
        | {
            "biology": {
                "natural_mortality_per_year": 0.2,
                "longest_intermoult_years": 6,
                "combined": {
                    "increment": {"intercept_mm": 30, "slope": -0.12, "sd_intercept_mm": 5},
                    "moulting": {60: [-2, 4], 110: [-3, 2.5], 150: [-3, 1.2]},
                    "weight": _WEIGHT,
                    "maturity": _MATURITY,
                },
            },
            "recruitment": {"classes": 3},
        },
        truth=_SELECTIVITY | {"log_r": 15.0},
    ),
    "age-structured": Stock(
        settings=_SIZED
        | {
            "biology": {
                "natural_mortality_per_year": 0.3,
                "oldest_age_years": 12,
                "combined": {
                    "growth": {"l_inf_mm": 160, "k_per_year": 0.3, "cv": 0.1},
                    "weight": _WEIGHT,
                    "maturity": _MATURITY,
                },
            },
        },
        truth=_SELECTIVITY | {"log_r0": 16.0},
    ),
    "surplus-production": Stock(
        settings={},
        truth={
            "log_k": 8.0,
            "r": 0.4,
            "first_depletion": 1.0,
            "sigma_process": PROCESS_SD,
            "sigma_index": INDEX_SD,
        },
    ),
}


def write_stock(
    model: str, seed: int, folder: Path, recruitment_sd: float = RECRUITMENT_SD
) -> dict[str, float]:
    """Write a simulated assessment with random recruitment, and otherwise default settings.

    Returns the true final `depletion`, and the true reference points by their names.
    """
    rng = np.random.default_rng([seed, list(STOCKS).index(model)])
    _write_settings(model, folder)
    _write_placeholders(folder)
    setup = _generator(model, folder, catch_kg=np.full(len(YEARS), 1.0))

    truth = STOCKS[model].truth | {"sigma_r": recruitment_sd, "xi": np.log(3)}
    theta = np.array([truth.get(p.name, p.value) for p in setup.parameters], dtype=float)
    wanted_f = _fishing_history(setup, theta, rng)
    for i, p in enumerate(setup.parameters):
        if p.role == "random":
            theta[i] = rng.normal()
        elif p.name == "xi" and p.prior:
            theta[i] = rng.normal(p.prior.mean, p.prior.sd)

    setup = _with_fishing(model, folder, theta, wanted_f)
    population = setup.build()
    drawn = population.simulate(theta, rng)
    index = dated(drawn.index, drawn.calendar, series="name", index="value")
    index.drop(columns="fishing_year").to_csv(folder / "index.csv", index=False)
    if drawn.compositions is not None:
        columns = {"fleet": "name", "type": "type", "size_mm": "lower_mm", "count": "amount"}
        sizes = dated(drawn.compositions, drawn.calendar, **columns)
        sizes.drop(columns="fishing_year").to_csv(folder / "sizes.csv", index=False)

    outputs = Outputs(setup, population)(theta[None])
    true_values = {"depletion": float(outputs["annual/depletion"][0, -1])}
    for name, values in outputs.items():
        if name.startswith("reference_points/"):
            true_values[name.removeprefix("reference_points/")] = float(values[0])
    return true_values


def _write_settings(model: str, folder: Path) -> None:
    """Write `assessment.yml`, with a target of 40% so that few stocks are closed to fishing."""
    settings = {
        "format": 1,
        "title": "A simulated stock",
        "model": model,
        "data_status": "simulated",
        "months_per_step": 12,
        "files": {"catch": "catch.csv", "index": "index.csv"},
        "advice": {
            "target_depletion": 0.4,
            "projection_years": 1,
            "strategies": [{"rule": "constant-catch", "catch_t": 0}],
        },
        **STOCKS[model].settings,
    }
    if "biology" in settings:
        settings["recruitment"] = settings.get("recruitment", {}) | {"deviations": "random"}
    (folder / "assessment.yml").write_text(json.dumps(settings, indent=1), encoding="utf-8")


def _write_placeholders(folder: Path) -> None:
    """Write observations that set only the dates and amounts of those to be drawn."""
    index = pd.DataFrame({"year": YEARS, "series": "pot", "index": np.linspace(2, 1, len(YEARS))})
    index.to_csv(folder / "index.csv", index=False)
    sizes = {"year": YEARS, "fleet": "pot", "type": "total", "size_mm": 120}
    pd.DataFrame(sizes).assign(count=ANIMALS_MEASURED).to_csv(folder / "sizes.csv", index=False)


def _generator(model: str, folder: Path, catch_kg: Array) -> Setup:
    """Write this catch, and load the folder with the errors that observations are drawn with."""
    catch = pd.DataFrame({"year": YEARS, "fleet": "pot", "catch_kg": catch_kg})
    catch.to_csv(folder / "catch.csv", index=False)
    errors: dict[str, Any] = {}
    if "sizes" in STOCKS[model].settings:
        errors["series"] = {"pot": {"sd": INDEX_SD}}
        errors["compositions"] = {"effective_sample_size": "given"}
    return load(folder, overrides=errors)


def _fishing_history(setup: Setup, theta: Array, rng: np.random.Generator) -> Array:
    """Each year's F. It is set before steepness is drawn, so it says nothing about that."""
    heavy = f_at_depletion(setup.build().stocks(theta[None]), 0.2)[0]
    peak = heavy * rng.uniform(0.6, 1.2)
    late = peak * rng.uniform(0.2, 0.7)
    return np.interp(range(len(YEARS)), [0, 14, 21], [0.1 * peak, peak, late])


def _with_fishing(model: str, folder: Path, theta: Array, wanted_f: Array) -> Setup:
    """Find the catch that each year's F takes, by scaling it until the model gives that F."""
    catch_kg = np.full(len(YEARS), 1.0)
    for _ in range(60):
        setup = _generator(model, folder, catch_kg)
        f = setup.build().trajectory(theta).annual["fishing_mortality"]
        if np.allclose(f, wanted_f, rtol=1e-3):
            return setup
        # From the second round, a year whose stock has run out would have too high an F.
        catch_kg *= np.expm1(-wanted_f) / np.expm1(-f)
    raise RuntimeError("The catch did not settle.")
