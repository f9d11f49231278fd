# %% [markdown]
# # Size compositions

# %% tags=["parameters"]
assessment = "blue-swimmer-crab"
quick = True
through = None
since = None

# %%
from analysis import figures, prose
from analysis.report import open_report
from analysis.show import show

report = open_report(assessment, quick=quick, through=through, since=since)

# %%
show(prose.sizes.each_fit(report), figures.composition_residuals(report))

# %%
show(*figures.composition_fits(report))
