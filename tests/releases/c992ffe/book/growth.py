# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Growth from length frequencies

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
show(prose.growth.samples(report))

# %% [markdown] tags=["explanation"]
# From the juveniles' mean $\mu_0$ in the first month of each year, at time $t_0$, a cohort's mean
# follows
#
# $$
# \mu(t) = L_\infty - (L_\infty - \mu_0) \exp\left(-\int_{t_0}^{t}
# \max(0, k + k_c \cos 2\pi\tau + k_s \sin 2\pi\tau) d\tau\right),
# $$ (eq-cohort)
#
# with $\tau$ in years from 1 January, so growth can pause but never reverse.

# %%
show(prose.growth.fitting(report), tables.growth_estimates(report), figures.growth_curves(report))

# %% [markdown]
# ## The cohorts

# %%
show(*figures.cohorts(report))
