# %% [markdown]
# # What changed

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
show(prose.changes.headline(report))

# %% [markdown]
# ## Data and settings

# %%
show(prose.changes.inputs(report), tables.data_changes(report), tables.setting_changes(report))

# %% [markdown]
# ## One change at a time

# %%
show(prose.changes.steps(report), tables.bridge(report), figures.bridge(report))
