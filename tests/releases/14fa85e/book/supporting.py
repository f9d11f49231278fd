# %% [markdown]
# # Supporting analyses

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

# %% [markdown]
# ## Comparisons at the same size

# %%
show(
    prose.supporting.comparisons(report),
    figures.compared_groups(report),
    tables.comparisons(report),
)

# %% [markdown]
# ## Mean size

# %%
show(prose.supporting.size_trends(report), figures.size_trends(report))

# %% [markdown]
# ## Prevalence

# %%
show(prose.supporting.prevalence(report), figures.prevalence(report), tables.prevalence(report))

# %% [markdown]
# ## The environment

# %%
show(prose.supporting.environment(report), tables.environment(report), figures.environment(report))
