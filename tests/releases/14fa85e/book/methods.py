# %% [markdown]
# # Methods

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
show(prose.methods.estimation(report))

# %% [markdown]
# ## Reference points and projections

# %%
show(prose.methods.advice(report))
