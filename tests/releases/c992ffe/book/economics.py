# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Economics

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
# Revenue is the catch times its price. Effort is the catch over the modelled catch rate, so a
# smaller stock costs more to fish. Prices and costs are those of {numref}`tab-costs` in every year,
# and do not respond to the catch.

# %%
show(
    prose.economics.present_value(report),
    tables.costs(report),
    figures.beach_prices(report),
    figures.effort_conversion(report),
)

# %% [markdown]
# ## Past earnings

# %%
show(prose.economics.past(report), figures.accounts(report), tables.fleet_accounts(report))

# %% [markdown]
# ## Maximum economic yield

# %%
show(
    prose.economics.mey(report),
    tables.mey(report),
    figures.profit_curve(report),
    figures.f_over_f_mey(report),
    tables.steady_fishing(report),
    tables.scenario_economics(report),
)

# %% [markdown]
# ## Legal size

# %%
show(prose.economics.best_sizes(report))

# %% [markdown] tags=["explanation"]
# Selectivity is taken to stay as it is, so a limit below the sizes that the gear catches changes
# little.

# %%
show(figures.legal_sizes(report))
