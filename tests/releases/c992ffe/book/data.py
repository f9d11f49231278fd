# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Data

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
show(prose.data.sources(report), tables.data_sources(report), figures.data_presence(report))

# %%
show(prose.own_text(report, "data"))

# %% [markdown]
# ## Catch

# %%
show(
    prose.data.catch(report),
    figures.catch(report),
    figures.catch_by_sector(report),
    figures.catch_by_month(report),
)

# %% [markdown] tags=["explanation"]
# ## Abundance
#
# An index shows change in abundance, but not its size ({numref}`fig-indices`).

# %%
show(prose.data.trends(report), figures.indices(report))

# %% [markdown]
# ## Indices that are not fitted

# %%
show(prose.data.unfitted(report), figures.unfitted_indices(report))

# %% [markdown]
# ## Sizes

# %%
show(prose.sizes.samples(report), figures.size_samples(report))

# %% [markdown]
# ## Ages

# %%
show(prose.sizes.samples(report, ages=True), figures.size_samples(report, ages=True))

# %% [markdown]
# ## How the files were read

# %%
show(prose.data.notes(report))
