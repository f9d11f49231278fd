# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Introduction

# %% tags=["parameters"]
assessment = "blue-swimmer-crab"
quick = True
through = None
since = None

# %%
from analysis.report import open_report, prose, tables
from analysis.report.show import show

report = open_report(assessment, quick=quick, through=through, since=since)

# %% [markdown]
# This assessment asks how large the stock is against its unfished size, how hard it is being
# fished, and what catch it can sustain.

# %%
show(prose.introduction.scope(report), prose.introduction.outline(report))

# %%
show(prose.own_text(report, "introduction"))

# %% [markdown] tags=["explanation"]
# ## Management history
#
# {numref}`tab-history` lists the changes in how the fishery has been managed.

# %%
show(tables.history(report))
