# %% [markdown]
# # Other model structures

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
show(prose.structures.overview(report), figures.structures(report))

# %% [markdown]
# ## Each model

# %%
for text, table in zip(prose.structures.models(report), tables.structures(report), strict=True):
    show(text, table)
