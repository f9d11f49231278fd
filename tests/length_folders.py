"""Length-structured assessments for tests: a made-up one, and the settings for a real one."""

import json

import numpy as np
import pandas as pd

from tests.folders import monthly_tables, write_assessment

GROWTH = {"k_per_year": 0.7, "cosine_per_year": 0.3, "sine_per_year": -0.2, "scale_cm": 0.4}
BIOLOGY = {
    "natural_mortality_per_year": 1.1,
    "spawning_by_month": [1, 2, 3, 0] * 3,
    "female": {
        "growth": GROWTH | {"l_inf_cm": 10},
        "weight": {"a": 2e-4, "b": 2.9},
        "maturity": {"l50_cm": 6, "l95_cm": 8},
    },
    "male": {
        "growth": GROWTH | {"l_inf_cm": 13, "classing": "nearest"},
        "weight": {"a": 1e-4, "b": 3.1},
    },
}
LOGISTIC = {"form": "logistic", "l50": "l50_pot", "slope": "delta"}
DOME = {"form": "dome", "rising": "up", "falling": "down", "width": "width", "asymptote": "level"}
SETTINGS = {
    "model": "length-structured",
    "months_per_step": 3,
    "files": {name: f"{name}.csv" for name in ("catch", "index", "biomass", "compositions")},
    "sizes": {
        **{"first_cm": 2, "last_cm": 13, "width_cm": 1},
        "conversions": {"inner": {"add_mm": 5, "divide_by": 0.9}},
    },
    "biology": BIOLOGY,
    "recruitment": {
        "size": {"median_cm": 3, "log_sd": 0.3},
        "deviations": "fixed",
        "first_year": 2003,
        "sd_range": [0.1, 0.4],
    },
    "retention": {
        "legal_sizes": [{"min_cm": 8}, {"min_cm": 5.5, "measure": "inner", "since": "2004-05-20"}]
    },
    "fleets": {
        "pot": {"selectivity": LOGISTIC, "female_selectivity": LOGISTIC | {"l50": "l50_female"}},
        "net": {
            "selectivity": DOME,
            "retention": {"sexes": ["male"], "legal_sizes": [{"max_cm": 12}]},
        },
    },
    "surveys": {"survey": {"selectivity": DOME | {"rising": "survey_up"}}},
    "series": {
        "cpue": {"observes": "pot"},
        "annual": {"observes": "net", "quantity": "numbers", "catchability": 1e-5},
        "survey": {"quantity": "numbers", "sizes": [{"max_cm": 7}]},
    },
    "compositions": {"weight": 0.4},
}


def compositions(seed):
    """Random counts for every kind of sample: monthly or annual, sexed or not, and of each type."""
    rng, rows = np.random.default_rng(seed), ["year,month,fleet,sex,type,size_cm,count"]
    kinds = [
        ("2003,,pot,male,retained", range(8, 14)),
        ("2005,,pot,,total", range(5, 13)),
        ("2005,3,pot,F,discarded", range(3, 7)),
        ("2002,9,net,m,total", range(3, 12)),
        ("2004,2,survey,female,", range(2, 9)),
        ("2006,,survey,,", range(2, 11)),
    ]
    for sample, sizes in kinds:
        rows += [f"{sample},{size},{rng.integers(0, 40)}" for size in sizes]
    return "\n".join(rows)


def write_length_assessment(folder, tables=None, /, **settings):
    """Random tables that use every feature, with any files or top-level settings replaced."""
    usual = monthly_tables(settings.get("year_start_month", 1), seed=5)
    usual["compositions.csv"] = compositions(5)
    return write_assessment(folder, usual | (tables or {}), **(SETTINGS | settings))


def write_norton_sound(folder, source, **changes):
    """Settings alone, for the Norton Sound red king crab tables as they stand in `source`.

    The months are those of the middle of each season. The tables give no sizes for recruits, so
    those are a guess, and steepness is held near 1 because the stored fit has no stock-recruit
    curve.
    """
    classes = pd.read_csv(source / "size_classes.csv")
    trawls = {"nmfs_trawl": 9, "adfg_trawl": 8, "nbs_trawl": 8}
    pots = {"winter_commercial": 3, "winter_subsistence": 3, "summer_commercial": 7}
    summer = {"form": "logistic", "l50": "l50_summer", "slope": "delta_summer"}
    winter = {
        "form": "dome",
        "rising": "rising",
        "falling": "falling",
        "width": "width",
        "asymptote": "level",
    }
    settings = {
        "format": 1,
        "title": "Norton Sound red king crab",
        "model": "length-structured",
        "data_status": "real",
        "year_start_month": 2,
        "months_per_step": 1,
        "first_year": 1971,
        "files": {
            "catch": str(source / "catch.csv"),
            "index": str(source / "index.csv"),
            "compositions": str(source / "size_composition.csv"),
            "growth": str(source / "growth_given_moult.csv"),
        },
        "tables": {
            "catch": {"keep": {"type": ["retained"]}, "months": pots},
            "index": {
                "rename": {"value": "index"},
                "months": dict(enumerate([*trawls.values(), 7, 7, 7], 1)),
            },
            "compositions": {
                "rename": {"input_sample_size": "sample_size"},
                "keep": {"type": ["retained", "total"]},
                "months": trawls
                | {"winter_commercial": 3, "winter_pot_survey": 3, "summer_commercial": 7},
            },
        },
        "sizes": {
            "name": "Carapace length",
            "edges_mm": [*classes.length_lo_mm, classes.length_hi_mm.max()],
        },
        "biology": {
            "natural_mortality_per_year": classes.m_per_year.tolist(),
            "spawning_by_month": [0, 1] + [0] * 10,
            "male": {
                "growth": {
                    "moult_months": [10],
                    "moult_probability": classes.moult_probability.tolist(),
                },
                "weight": {"by_size_lb": classes.weight_lb.tolist()},
                "maturity": {"by_size": classes.mature.tolist()},
            },
        },
        "recruitment": {
            "size": {"by_size": [0.6, 0.3, 0.1]},
            "by_month": [1] + [0] * 11,
            "deviations": "fixed",
        },
        "retention": {"legal_sizes": [{"min_mm": classes.length_lo_mm[classes.legal == 1].min()}]},
        "fleets": {
            "summer_commercial": {"selectivity": summer},
            "winter_commercial": {"selectivity": winter},
            "winter_subsistence": {"selectivity": winter},
        },
        "surveys": {name: {"selectivity": {"form": "flat"}} for name in trawls}
        | {"winter_pot_survey": {"selectivity": winter}},
        "series": {
            **{
                str(n): {"observes": name, "quantity": "numbers"}
                for n, name in enumerate(trawls, 1)
            },
            **{str(n): {"observes": "summer_commercial"} for n in (4, 5, 6)},
        },
        "compositions": {"effective_sample_size": "given"},
        "parameters": {"xi": {"fixed": 5}},
    }
    (folder / "assessment.yml").write_text(json.dumps(settings | changes, indent=1))
    return folder


def norton_sound_biomass(results, source):
    """Mature male biomass in tonnes on 1 February: ours, and the stored GMACS series."""
    stored = pd.read_csv(source / "reference_fit.csv", index_col="year").mature_male_biomass_klb
    series = results.annual["spawning_biomass_t"]
    ours = pd.Series(series.estimate, np.array(series.year) - 1)
    return ours[stored.index], stored * 0.45359237
