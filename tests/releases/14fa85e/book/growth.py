# %% [markdown]
# # Growth from length frequencies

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
show(prose.growth.method(report), tables.growth_estimates(report), figures.growth_curves(report))

# %% [markdown]
# ## The cohorts

# %%
show(*figures.cohorts(report))
