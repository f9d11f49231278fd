# %% [markdown]
# # Model diagnostics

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
show(prose.diagnostics.overview(report), tables.scorecard(report))

# %% [markdown]
# ## Retrospective analysis

# %%
show(prose.diagnostics.retrospective(report), figures.retrospective(report))

# %% [markdown]
# ## Hindcasts

# %%
show(prose.diagnostics.hindcasts(report), figures.hindcasts(report))

# %% [markdown]
# ## Residuals

# %%
show(
    prose.diagnostics.residuals(report),
    tables.series_tests(report),
    figures.one_step_residuals(report),
)

# %% [markdown]
# ## Posterior predictive checks

# %%
show(prose.diagnostics.predictive(report), figures.predictive(report))

# %% [markdown]
# ## Likelihood profiles

# %%
show(prose.diagnostics.profiles(report), figures.profiles(report))

# %% [markdown]
# ## Jittered starts

# %%
show(prose.diagnostics.jitter(report), figures.jitter(report))

# %% [markdown]
# ## Prior and posterior

# %%
show(prose.diagnostics.priors(report), figures.prior_and_posterior(report))

# %% [markdown]
# ## Parameter correlations

# %%
show(prose.diagnostics.correlations(report), figures.correlations(report))

# %% [markdown]
# ## Simulation self-test

# %%
show(prose.diagnostics.self_test(report), figures.self_test(report))
