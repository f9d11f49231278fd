# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Model diagnostics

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
show(prose.diagnostics.tally(report))

# %% [markdown] tags=["explanation"]
# The diagnostics follow {cite:t}`carvalho2021` and {cite:t}`hurtado2015`. A failure shows that the
# model misses something. A pass does not show that it is right: a steady drift in catchability, for
# one, can pass for a trend in the stock, and steady under-reporting for low productivity.

# %%
show(tables.scorecard(report))

# %% [markdown] tags=["explanation"]
# ## Retrospective analysis
#
# The model is fitted again without its last year, and so on back. Mohn's rho is the mean relative
# gap between each such peel's final estimate and the full fit's for that year. If it is positive,
# past assessments would have been too high.

# %%
show(prose.diagnostics.peels(report), figures.retrospective(report))

# %% [markdown] tags=["explanation"]
# ## Hindcasts
#
# Each peel forecasts the next year's index, knowing only that year's catch. The mean absolute
# scaled error (MASE) is its error over that of repeating the last observation, which is taken as at
# least 0.1 on the log scale. Under 1, the model has some skill.

# %%
show(prose.diagnostics.finding(report, "hindcast"), figures.hindcasts(report))

# %% [markdown] tags=["explanation"]
# ## Residuals
#
# The runs test asks whether annual residuals stay on one side of zero for too long. Any fitted
# yearly deviations smooth those residuals, so {numref}`fig-one-step` also gives each observation's
# error given only the earlier ones, from the model linearised in its deviations. A small p in
# {numref}`tab-series-tests` counts against the model.

# %%
show(
    tables.series_tests(report),
    figures.one_step_residuals(report),
)

# %% [markdown] tags=["explanation"]
# ## Suspect values
#
# The tables are searched for codes that stand for a missing value, slipped decimal points, changes
# of unit and catch that is counted twice. The residuals are searched for outliers. A slip that is
# small, or lies in a noisy series, can escape both.

# %%
show(prose.diagnostics.suspect_values(report))

# %% [markdown] tags=["explanation"]
# ## The most influential observation
#
# A linear approximation picks the observation whose loss would move the control rule's catch most,
# and the model is fitted again without it. The change measures how far the advice leans on one
# observation. It is not a reason to leave that observation out.

# %%
show(prose.diagnostics.influence(report))

# %% [markdown] tags=["explanation"]
# ## Posterior predictive checks
#
# New observations are drawn from the posterior. The check is whether the real ones are more
# scattered than these, or more alike from one to the next.

# %%
show(prose.diagnostics.finding(report, "predictive"), figures.predictive(report))

# %% [markdown] tags=["explanation"]
# ## Likelihood profiles
#
# A parameter is held at each of several values while the others are fitted. Sources of data whose
# lowest points lie apart disagree about it, and a flat line says nothing of it.

# %%
show(prose.diagnostics.finding(report, "profile"), figures.profiles(report))

# %% [markdown] tags=["explanation"]
# ## Jittered starts
#
# The fit is repeated from random starts, to look for a better optimum than the one found.

# %%
show(prose.diagnostics.finding(report, "jitter"), figures.jitter(report))

# %% [markdown] tags=["explanation"]
# ## Prior and posterior
#
# Where a posterior is as wide as its prior, the result is an assumption, not a finding.

# %%
show(prose.diagnostics.finding(report, "priors"), figures.prior_and_posterior(report))

# %% [markdown] tags=["explanation"]
# ## Parameter correlations
#
# Two parameters with a correlation near 1 or −1 cannot be told apart by these data.

# %%
show(prose.diagnostics.finding(report, "correlations"), figures.correlations(report))

# %% [markdown] tags=["explanation"]
# ## Simulation self-test
#
# Observations are simulated from the fitted model, with any deviations, and fitted again. Each
# refit's final biomass, MSY and catch under the control rule are compared with the truth. That
# tests the maximum likelihood estimator, not the model's assumptions.

# %%
show(prose.diagnostics.finding(report, "self_test"), figures.self_test(report))
