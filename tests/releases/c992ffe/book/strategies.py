# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Catch limits and size limits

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
show(prose.economics.strategies(report), tables.evaluated(report))

# %% [markdown]
# ## Future recruitment

# %%
show(prose.economics.future_recruitment(report), tables.future_recruitment(report))

# %% [markdown] tags=["explanation"]
# ## Through time
#
# {numref}`fig-fans` follows the first strategy, and {numref}`fig-boxes` compares where they all
# end.

# %%
show(
    figures.revenue_by_grade(report),
    figures.first_strategy(report),
    figures.strategy_medians(report),
    figures.strategy_boxes(report),
)

# %% [markdown]
# ## The grid of limits

# %%
show(
    prose.economics.grid(report),
    tables.strategy_grid(report),
    figures.grid_contours(report),
    figures.grid_boxes(report),
)

# %% [markdown]
# ## Profit against spawning

# %%
show(prose.economics.trade_off(report), figures.trade_off(report), tables.efficient(report))

# %% [markdown]
# ## Other costs and discount rates

# %%
show(figures.sensitivities(report))
