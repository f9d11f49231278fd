# %% [markdown]
# # Scenarios

# %% tags=["parameters"]
assessment = "blue-swimmer-crab"
quick = True
through = None
since = None

# %%
from analysis import figures, prose, tables
from analysis.report import open_report
from analysis.show import show

report = open_report(assessment, quick=quick, through=through, since=since)

# %%
show(prose.scenarios.overview(report), tables.scenarios(report))

# %% [markdown]
# ## Status and yield

# %%
show(
    prose.scenarios.spread(report),
    figures.scenario_estimates(report),
    figures.scenario_paths(report),
)

# %% [markdown]
# ## How each one fits

# %%
show(prose.scenarios.fits(report), tables.scenario_checks(report), *tables.scenario_details(report))
