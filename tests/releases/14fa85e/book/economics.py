# %% [markdown]
# # Economics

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
show(prose.economics.method(report), tables.costs(report))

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
show(prose.economics.legal_sizes(report), figures.legal_sizes(report))
