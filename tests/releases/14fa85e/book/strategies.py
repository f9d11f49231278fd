# %% [markdown]
# # Catch limits and size limits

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
show(prose.economics.strategies(report), tables.evaluated(report))

# %% [markdown]
# ## Through time

# %%
show(
    prose.economics.through_time(report),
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
