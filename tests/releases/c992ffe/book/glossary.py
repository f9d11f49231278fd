# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Glossary

# %% tags=["parameters"]
assessment = "blue-swimmer-crab"
quick = True
through = None
since = None

# %%
from analysis.report import open_report, prose
from analysis.report.show import show

report = open_report(assessment, quick=quick, through=through, since=since)

# %%
show(prose.glossary.terms(report))
