# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Scenarios

# %% tags=["parameters"]
assessment = "blue-swimmer-crab"
quick = True
through = None
since = None

# %%
from analysis.report import figures, open_report, prose, tables
from analysis.report.show import show

report = open_report(assessment, quick=quick, through=through, since=since)

# %%
show(prose.scenarios.overview(report), tables.scenarios(report))

# %% [markdown]
# ## Posteriors

# %%
show(prose.ensembles.posteriors(report), tables.scenario_posteriors(report))

# %% [markdown]
# ## Status and yield

# %%
show(
    prose.scenarios.statuses(report),
    figures.scenario_estimates(report),
    figures.scenario_paths(report),
)

# %% [markdown]
# ## The ensemble

# %%
show(
    prose.ensembles.ensemble(report),
    tables.ensemble(report),
    figures.ensemble(report),
    figures.ensemble_final(report),
)

# %% [markdown]
# ## Direction and plausibility

# %%
show(prose.scenarios.outlook(report), tables.scenario_outlook(report))

# %% [markdown] tags=["explanation"]
# ## How each one fits
#
# {numref}`tab-scenario-checks` gives each fit's checks. Likelihoods can be compared only between
# fits to the same observations under the same priors. Among those, a lower value is a better fit,
# and a gap of under 2 means little. A scenario that fixes another index error differs mostly for
# that reason.

# %%
show(tables.scenario_checks(report), *tables.scenario_details(report))

# %% [markdown]
# ## Each scenario in turn

# %%
show(
    *figures.scenario_biomass(report),
    *figures.scenario_index(report),
    *figures.scenario_recruitment(report),
    *figures.scenario_phase(report),
    *figures.scenario_yield(report),
)
