# %% [markdown]
# # Projections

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
show(prose.own_text(report, "projections"))

# %% [markdown]
# ## Control rule

# %%
show(prose.projections.rule(report), figures.control_rule(report))

# %% [markdown]
# ## Harvest strategies

# %%
show(
    prose.projections.strategies(report),
    figures.projections(report),
    tables.strategies(report),
    figures.risk(report),
)

# %% [markdown]
# ## Year by year

# %%
show(prose.projections.paths(report), *tables.projection_paths(report))
