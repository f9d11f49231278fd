# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Published and rebuilt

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
show(prose.published.source(report))

# %% [markdown] tags=["explanation"]
# ## Independent checks
#
# These figures are computed from published values alone, with no fitting, so they test the model's
# equations.

# %%
show(prose.published.agreement(report, "independent"), tables.published(report, "independent"))

# %% [markdown]
# ## Recovery checks

# %%
show(prose.published.agreement(report, "recovery"), tables.published(report, "recovery"))

# %% [markdown]
# ## Scenarios

# %%
show(prose.published.scenarios(report), tables.published_scenarios(report))

# %% [markdown]
# ## Strategies

# %%
show(
    prose.published_grid.levels(report),
    tables.grid_comparison(report),
    figures.against_published_grid(report),
    tables.published_cells(report, "npv"),
    tables.published_cells(report, "spawning"),
)

# %% [markdown] tags=["explanation"]
# Prices and the conversion of effort were set from the publication's text, and not fitted to that
# table.

# %% [markdown]
# ## Departures from the source

# %%
show(prose.source.departures(report), tables.departures(report))

# %% [markdown]
# ## The source's tables and figures

# %%
show(prose.source.counterparts(report), tables.counterparts(report))
