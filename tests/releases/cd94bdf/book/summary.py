# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Summary

# %% tags=["parameters"]
assessment = "blue-swimmer-crab"
quick = True
through = None
since = None

# %%
from analysis.report import figures, open_report, prose, tables
from analysis.report.show import show

report = open_report(assessment, quick=quick, through=through, since=since)

# %%
show(prose.summary.headline(report), prose.assumptions.brief(report), prose.summary.trust(report))

# %%
show(tables.status(report), figures.depletion(report, "status"))

# %%
show(prose.changes.headline(report), prose.summary.basis(report), prose.own_text(report, "summary"))
