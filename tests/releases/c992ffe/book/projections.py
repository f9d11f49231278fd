# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Projections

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
show(prose.own_text(report, "projections"))

# %% [markdown]
# ## Control rule

# %%
show(prose.projections.advised_catch(report))

# %% [markdown] tags=["explanation"]
# The rule is applied as it stands, with no cap on the change in catch between years.

# %%
show(figures.control_rule(report))

# %% [markdown]
# ## Catch options

# %%
show(prose.options.catch_options(report), tables.catch_options(report))

# %% [markdown]
# ## Decision table

# %%
show(prose.options.decision(report))

# %% [markdown] tags=["explanation"]
# The low state follows the quarter of the draws with the least biomass, and the high state the
# quarter with the most. The middle state is the assessment itself, so its column is the
# projection over all the draws. The states are ranked in tonnes, so their shares of unfished
# biomass can be close together, or cross.

# %%
show(tables.decision(report))

# %% [markdown]
# ## Future variation

# %%
show(prose.projections.recruitment(report))

# %% [markdown] tags=["explanation"]
# The reference points are not adjusted. They remain the deterministic ones, with no random
# variation, that publications give.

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
# ## What if

# %%
show(prose.options.what_if(report), figures.what_if(report))

# %% [markdown]
# ## Year by year

# %%
show(prose.projections.paths(report), *tables.projection_paths(report))
