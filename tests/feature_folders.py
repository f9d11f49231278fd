"""Made-up assessments with retention curves, discards and blocks, for each model with sizes."""

import json
import shutil

import numpy as np
import yaml

from analysis.inputs.assessment import locate
from tests.folders import monthly_tables
from tests.length_folders import BIOLOGY, SETTINGS, write_length_assessment

LOGISTIC = {"form": "logistic-width", "l50": "l50", "width": "width"}
DOME = {"form": "double-normal", "peak": "peak", "plateau": "top", "rise": "rise", "fall": "fall"}
CURVE = {"l50": "kept", "width": "kept_width", "asymptote": "most_kept", "male_offset": "shift"}
FEATURES = {
    "months_per_step": 6,
    "files": {name: f"{name}.csv" for name in ("catch", "index", "compositions", "discards")},
    "retention": {
        "legal_sizes": [{"min_cm": 5.5}],
        "curve": CURVE,
        "discard_mortality": {"female": 0.3, "male": np.linspace(0.6, 0.1, 12).tolist()},
    },
    "fleets": {
        "pot": {"selectivity": LOGISTIC},
        "net": {
            "selectivity": DOME | {"first": "first", "last": "last"},
            "retention": {"sexes": ["male"], "legal_sizes": [{"min_cm": 4.5}]},
        },
        "dive": {
            "selectivity": LOGISTIC | {"l50": "l50_dive"},
            "retention": {"legal_sizes": [{"min_cm": 7.5}], "discard_mortality": 0},
        },
    },
    "surveys": {"survey": {"selectivity": DOME | {"peak": "peak_survey"}}},
    "blocks": {"l50": [2003, 2006], "kept": {2002: "kept_then", 2005: "kept"}, "most_kept": [2004]},
    "series": {
        "cpue": {"observes": "pot", "blocks": [2004]},
        "survey": {"quantity": "weight", "blocks": {2005: 2e-6}},
    },
    "compositions": {"effective_sample_size": "given"},
    "parameters": {name: {"start": 1} for name in ("mu", "kappa")},
}
AGES = {
    "model": "age-structured",
    "files": FEATURES["files"] | {"ages": "ages.csv"},
    "biology": {
        "natural_mortality_per_year": 0.9,
        "oldest_age_years": 5,
        "first_mature_age_years": 1,
        "female": {
            "growth": {"l_inf_cm": 10, "k_per_year": 0.7, "cv": 0.15},
            "weight": BIOLOGY["female"]["weight"],
            "maturity": {"a50_years": 1.4, "a95_years": 2.6},
        },
        "male": {
            "growth": {"l_inf_cm": 13, "k_per_year": 0.6, "cv": 0.2},
            "weight": BIOLOGY["male"]["weight"],
        },
    },
    "recruitment": {"deviations": "random", "bias_adjustment": {1998: 0.2, 2003: 0.9}},
    "fleets": FEATURES["fleets"]
    | {
        "pot": {
            "selectivity": LOGISTIC,
            "age_selectivity": {"form": "logistic", "a50": "a50", "width": "age_width"},
            "male_age_selectivity": {"by_age": [0.2, 1, 0.7]},
        }
    },
    "surveys": {
        "survey": {
            "age_selectivity": {
                "form": "double-normal",
                **{slot: f"age_{slot}" for slot in ("peak", "plateau", "rise", "fall", "last")},
            }
        }
    },
    "blocks": FEATURES["blocks"] | {"a50": [2005]},
    "age_compositions": {
        "classes_years": [1, 2, 3, 5],
        "weight": 0.7,
        "effective_sample_size": "given",
        "errors": {
            "otolith": {"cv": 0.2},
            "scale": {"sd_years": [0.3] * 3 + [0.6] * 3, "mean_years": [0.5, 1.5, 2.4, 3, 4, 4.5]},
        },
    },
    "initial": {
        "state": "fished",
        "fleets": {"pot": {"catch_t": 20, "cv": 0.2}, "net": {}},
        "deviation_years": 2,
    },
}
VALUES = {
    **{"log_r0": 16.8, "gamma": -1.6, "log_r": 13.3, "xi": 0.8, "mu": 4.2, "kappa": 0.9},
    **{"l50": 6.2, "l50_2003": 5.1, "l50_2006": 6.8, "l50_dive": 7, "width": 2.2, "sigma_r": 0.4},
    **{"peak": 6.3, "top": 1.2, "rise": 1.6, "fall": 2.1, "first": 0.1, "last": 0.4},
    **{"kept": 6.5, "kept_then": 5.4, "kept_width": 1.8, "shift": 0.7, "peak_survey": 4.4},
    **{"most_kept": 0.9, "most_kept_2004": 0.75, "initial_f_pot": 0.15, "initial_f_net": 0.1},
    **{"a50": 1.2, "a50_2005": 1.9, "age_width": 1.5, "age_peak": 1.3, "age_plateau": 0.9},
    **{"age_rise": 0.8, "age_fall": 1.4, "age_last": 0.3},
    **{"l50_female": 138, "ratio_female": 1.2, "l50_male": 131, "ratio_male": 1.3},
    **{"l50_male_2001": 140, "crab_kept": 150, "crab_width": 25, "crab_kept_1998": 160},
}
DISCARD_COLUMNS = "year,month,fleet,discards_t,discards_numbers,discards_fraction,cv"


def _tables():
    rng = np.random.default_rng(3)
    years = range(2000, 2008)
    catch = monthly_tables(1, seed=5)["catch.csv"].replace("catch_kg", "catch_kg,catch_numbers")
    catch = catch.replace(",net,", ",net,,") + "".join(f"\n{y},,dive,{y}," for y in years)
    index = [f"{y},{m},cpue,{rng.lognormal(1, 0.3):.3f}" for y in years for m in (3, 9)]
    index += [f"{y},,survey,{rng.lognormal(0, 0.3):.3f}" for y in years]
    sizes = []
    ages = []
    discards = []
    for year in (2001, 2004, 2006, 2007):
        for sample, classes in [
            (",pot,male,retained", range(6, 13)),
            ("3,pot,,discarded", range(3, 11)),
            ("9,net,female,total", range(3, 11)),
            (",survey,,", range(2, 11)),
        ]:
            sizes += [f"{year},{sample},{size},{rng.integers(1, 20)}" for size in classes]
        for sample in (",pot,,retained,otolith", "3,pot,male,discarded,scale", "9,survey,,,scale"):
            ages += [f"{year},{sample},{age},{rng.integers(1, 20)}" for age in range(7)]
        discards += [
            f"{year},,pot,,,0.3,0.2",
            f"{year},3,net,,9000,,0.3",
            f"{year},,dive,0.5,,,0.4",
        ]
    return {
        "catch.csv": catch,
        "index.csv": "\n".join(["year,month,series,index", *index]),
        "compositions.csv": "\n".join(["year,month,fleet,sex,type,size_cm,count", *sizes]),
        "ages.csv": "\n".join(["year,month,fleet,sex,type,ageing_error,age,count", *ages]),
        "discards.csv": "\n".join([DISCARD_COLUMNS, *discards]),
    }


def write_length(folder, tables=None, /, **settings):
    """Three fleets, of which one is counted and one kills nothing that it releases."""
    recruitment = {"size": SETTINGS["recruitment"]["size"], "deviations": "random"}
    settings = FEATURES | {"recruitment": recruitment} | settings
    return write_length_assessment(folder, _tables() | (tables or {}), **settings)


def write_age(folder, tables=None, /, **settings):
    """The same fishery with curves by age, samples of ages and a fished start."""
    return write_length(folder, tables, **(AGES | settings))


def write_moult(folder):
    """The shipped giant crab, with each feature added."""
    shutil.copytree(locate("giant-crab"), folder, dirs_exist_ok=True)
    path = folder / "assessment.yml"
    settings = yaml.safe_load(path.read_text(encoding="utf-8"))
    (fleet,) = settings["fleets"]
    settings["files"]["discards"] = "discards.csv"
    settings["retention"] |= {
        "curve": {"l50": "crab_kept", "width": "crab_width"},
        "discard_mortality": 0.25,
    }
    settings["blocks"] = {"l50_male": [2001], "crab_kept": [1998]}
    settings["series"]["catch rate"] |= {"observes": fleet, "blocks": [2000]}
    settings["compositions"]["effective_sample_size"] = "given"
    settings["recruitment"] = {"classes": 6, "deviations": "random"}
    path.write_text(json.dumps(settings, default=str))
    rows = [f"1996,,{fleet},40,,,0.3", f"2005,,{fleet},,9000,,0.2", f"2007,,{fleet},,,0.4,0.1"]
    (folder / "discards.csv").write_text("\n".join([DISCARD_COLUMNS, *rows]))
    return folder


def values(setup):
    """A parameter vector at which the stock supplies its catch, with random deviations."""
    rng = np.random.default_rng(1)
    usual = [rng.normal(0, 0.5) if p.is_deviation else p.value for p in setup.parameters]
    return np.array([VALUES.get(p.name, x) for p, x in zip(setup.parameters, usual, strict=True)])
