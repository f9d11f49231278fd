# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Testing the harvest rule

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
# The projections let a rule see the true stock. A real rule sees only an assessment, which is late
# and can be wrong. This chapter closes that loop. A simulated stock yields new data each year, a
# procedure sets the catch from those data alone, and that catch is taken from the simulated stock.

# %%
show(prose.closed_loop.findings(report))

# %% [markdown]
# ## Results

# %%
show(
    prose.closed_loop.comparisons(report),
    tables.procedures(report),
    figures.procedure_trade_off(report),
    *figures.procedure_fans(report),
)

# %% [markdown]
# ## The procedures

# %%
show(prose.closed_loop.procedures(report))

# %% [markdown]
# ## The simulated stock

# %%
show(prose.closed_loop.truth(report))

# %% [markdown] tags=["explanation"]
# Every procedure meets the same futures, so a difference between two is known better than the Monte
# Carlo error of each suggests. That error falls with more replicates. It says nothing of whether
# the simulated stock is like the real one, and a risk that is not simulated is not counted.
