# %% [markdown]
# # Introduction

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
show(prose.introduction.purpose(report))

# %%
show(prose.own_text(report, "introduction"))

# %% [markdown]
# ## Management history

# %%
show(prose.introduction.history(report), tables.history(report))
