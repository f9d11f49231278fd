# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Methods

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
show(prose.own_text(report, "methods"))

# %% [markdown]
# ## Population model

# %%
show(prose.methods.model(report))

# %% [markdown]
# ## Settings and parameters

# %%
show(tables.model_settings(report), figures.biology(report), tables.priors(report))

# %% [markdown]
# ## Assumptions

# %%
show(prose.methods.assumptions(report))

# %% [markdown]
# ## Estimation

# %%
show(prose.methods.likelihood(report))

# %% [markdown]
# Standard errors come from the Hessian, and those of other quantities from the delta method. The
# 95% confidence interval of a positive quantity is symmetric on the log scale, and that of any
# steepness on the scale of $\xi$. One that can be zero has a symmetric interval that is cut off
# there.
#
# Catch and an index determine the size of a stock only if fishing has visibly moved it. To test
# this, the model is fitted again with the stock held so large that fishing has almost no effect,
# and with any prior or penalty on its size set aside. The test uses the marginal likelihood if
# there are random effects. It starts from the rounded estimate, so fits that reach the same optimum
# get the same verdict.

# %%
show(prose.methods.size_thresholds(), prose.methods.posterior(report))

# %% [markdown]
# ## Reference points and projections

# %%
show(prose.methods.control_rule(report))

# %% [markdown] tags=["explanation"]
# In each draw a rule knows that draw's true biomass and target $F$. The projections leave out the
# error of future assessments, and so understate the risk of such a rule.
