# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # What changed

# %% tags=["parameters"]
assessment = "blue-swimmer-crab"
quick = True
through = None
since = None
past = []

# %%
from analysis.report import figures, open_report, prose, tables
from analysis.report.show import show

report = open_report(assessment, quick=quick, through=through, since=since, past=past)

# %%
show(prose.changes.headline(report))

# %% [markdown]
# ## Data and settings

# %%
show(prose.changes.inputs(report), tables.data_changes(report), tables.setting_changes(report))

# %% [markdown] tags=["explanation"]
# ## One change at a time
#
# Each row of {numref}`tab-bridge` keeps the changes above it, adds one, and fits the model again.
# Changes interact, so another order would share out the total differently. A change that makes
# sense only with the next is applied with it.

# %%
show(
    prose.changes.step_effects(report),
    prose.changes.logbook_steps(report),
    tables.bridge(report),
    figures.bridge(report),
)

# %% [markdown]
# ## Past assessments

# %%
show(
    prose.record.past_assessments(report),
    figures.past_assessments(report),
    tables.past_assessments(report),
)
