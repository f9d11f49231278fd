# %% [markdown]
# # Introduction

# %% tags=["parameters"]
assessment = "sand-bug"
quick = True
through = None

# %%
from analysis import prose
from analysis.report import open_report
from analysis.show import show

report = open_report(assessment, quick=quick, through=through)

# %%
show(prose.introduction.purpose(report))

# %%
show(prose.own_text(report, "introduction"))
