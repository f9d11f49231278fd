# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # MCMC diagnostics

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
show(prose.appendices.chains(report))

# %% [markdown] tags=["explanation"]
# The draws are in `posterior.nc`, beside this report, in ArviZ's format. {numref}`tab-mixing` gives
# the rank-normalised R-hat and the effective sample sizes, and the figures show the draws.

# %%
show(tables.mixing(report))

# %%
show(*figures.traces(report))

# %% [markdown]
# ## Recruitment terms

# %%
show(
    prose.appendices.coordinates(report),
    tables.coordinates(report),
    *figures.coordinate_traces(report),
)
