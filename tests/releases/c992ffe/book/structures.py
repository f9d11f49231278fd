# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Other model structures

# %% tags=["parameters"]
assessment = "blue-swimmer-crab"
quick = True
through = None
since = None

# %%
from analysis.report import figures, open_report, prose, tables
from analysis.report.show import show

report = open_report(assessment, quick=quick, through=through, since=since)

# %% [markdown] tags=["explanation"]
# A result that holds only under one model's structure is weak.

# %%
show(prose.structures.comparison(report), figures.structures(report))

# %% [markdown]
# ## Each model

# %%
for text, table in zip(prose.structures.models(report), tables.structures(report), strict=True):
    show(text, table)
