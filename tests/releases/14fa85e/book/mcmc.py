# %% [markdown]
# # MCMC diagnostics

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
show(prose.appendices.sampling(report), tables.mixing(report))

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
