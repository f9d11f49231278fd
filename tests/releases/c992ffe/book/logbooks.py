# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # From logbooks to catch and catch rates

# %% tags=["parameters"]
assessment = "blue-swimmer-crab"
quick = True
through = None
since = None

# %%
from analysis.report import figures, open_report, prose, tables
from analysis.report.show import show

report = open_report(assessment, quick=quick, through=through, since=since)

# %% [markdown]
# ## Records

# %%
show(
    prose.logbooks.records(report),
    tables.rows_read(report),
    figures.activity(report),
    figures.catch_map(report),
)

# %% [markdown]
# ## Harvest

# %%
show(prose.logbooks.harvest(report), figures.recreational(report), figures.reconstructions(report))

# %% [markdown]
# ## Targeting

# %%
show(prose.logbooks.targeting(report), figures.mixture(report), figures.kinds_of_day(report))

# %% [markdown]
# ## Days used for catch rates

# %%
show(prose.logbooks.exclusions(report), tables.exclusions(report))

# %% [markdown]
# ## Effort and fishing power

# %%
show(prose.logbooks.effort(report), figures.effort_corrections(report))

# %%
show(prose.logbooks.gear(report), figures.gear_uptake(report))

# %% [markdown] tags=["explanation"]
# ## Standardisation
#
# Each model in {numref}`tab-rate-models` predicts what a standard unit of fishing would have
# caught. Factors that interact with year are averaged with the same weights in every year, and
# other terms are held at their recent means. {numref}`fig-standardised` compares the results with
# the plain means.

# %%
show(
    prose.logbooks.rate_models(report),
    tables.catch_rate_models(report),
    figures.nominal_and_standardised(report),
)

# %%
for number in range(1, len(report.assessment.fitted_indices) + 1):
    show(
        prose.logbooks.index_diagnostics(report, number),
        *figures.index_diagnostics(report, number),
    )
