# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Age compositions

# %% tags=["parameters"]
assessment = "blue-swimmer-crab"
quick = True
through = None
since = None

# %%
from analysis.report import figures, open_report
from analysis.report.show import show

report = open_report(assessment, quick=quick, through=through, since=since)

# %% [markdown] tags=["explanation"]
# {numref}`fig-age-residuals` shows where the model and the samples differ. The figures from
# {numref}`fig-age-fits-1` onwards show each sample with its prediction.

# %%
show(figures.composition_residuals(report, ages=True))

# %%
show(*figures.composition_fits(report, ages=True))
