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
from analysis.report import figures, open_report, prose
from analysis.report.show import show

report = open_report(assessment, quick=quick, through=through, since=since)

# %%
show(prose.first_page.at_a_glance(report), figures.status(report))

# %%
show(
    prose.first_page.reservations(report),
    prose.first_page.outlook(report),
    prose.first_page.basis(report),
    prose.own_text(report, "summary"),
)
