# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Supporting analyses

# %% tags=["parameters"]
assessment = "blue-swimmer-crab"
quick = True
through = None
since = None

# %%
from analysis.report import figures, open_report, prose, tables
from analysis.report.show import show

report = open_report(assessment, quick=quick, through=through, since=since)

# %% [markdown] tags=["explanation"]
# ## Comparisons at the same size
#
# The log of each measure is regressed on the log of size ({numref}`fig-comparisons` and
# {numref}`tab-comparisons`).

# %%
show(
    prose.supporting.group_differences(report),
    figures.compared_groups(report),
    tables.comparisons(report),
)

# %% [markdown] tags=["explanation"]
# ## Mean size
#
# The means in {numref}`fig-size-trends` are fitted by restricted maximum likelihood, with a random
# effect for each sample, since animals caught together are alike.

# %%
show(prose.supporting.size_slopes(report), figures.size_trends(report))

# %% [markdown] tags=["explanation"]
# ## Prevalence
#
# {numref}`fig-prevalence` and {numref}`tab-prevalence` give Wilson's intervals. These take each
# animal as independent, and are too narrow if the condition comes in patches.

# %%
show(figures.prevalence(report), tables.prevalence(report))

# %% [markdown]
# ## The environment

# %%
show(prose.supporting.clear_correlations(report))

# %% [markdown] tags=["explanation"]
# The intervals allow for autocorrelation, but not for error in the model's estimates.

# %%
show(tables.environment(report), figures.environment(report))
