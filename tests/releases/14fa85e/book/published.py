# %% [markdown]
# # Published and rebuilt

# %% tags=["parameters"]
assessment = "blue-swimmer-crab"
quick = True
through = None
since = None

# %%
from analysis import prose, tables
from analysis.report import open_report
from analysis.show import show

report = open_report(assessment, quick=quick, through=through, since=since)

# %%
show(prose.published.source(report))

# %% [markdown]
# ## Independent checks

# %%
show(prose.published.comparison(report, "independent"), tables.published(report, "independent"))

# %% [markdown]
# ## Recovery checks

# %%
show(prose.published.comparison(report, "recovery"), tables.published(report, "recovery"))

# %% [markdown]
# ## Scenarios

# %%
show(prose.published.scenarios(report), tables.published_scenarios(report))

# %% [markdown]
# ## Strategies

# %%
show(prose.published.grid(report))
