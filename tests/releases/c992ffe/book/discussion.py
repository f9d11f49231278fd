# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Discussion

# %% tags=["parameters"]
assessment = "blue-swimmer-crab"
quick = True
through = None
since = None

# %%
from analysis.report import open_report, prose, tables
from analysis.report.show import show

report = open_report(assessment, quick=quick, through=through, since=since)

# %% [markdown]
# ## Stock status

# %%
show(prose.summary.headline(report), tables.status(report), prose.discussion.certainty(report))

# %%
show(prose.assumptions.brief(report), prose.summary.basis(report))

# %% [markdown]
# ## Management performance

# %%
show(prose.record.management(report), tables.management(report))

# %% [markdown]
# ## What the data can tell

# %%
show(prose.discussion.limits(report))

# %% [markdown]
# A trend in catchability, such as more efficient gear, would be read as a trend in the stock.

# %% [markdown]
# ## What the checks call for

# %%
show(prose.discussion.next_steps(report))

# %%
show(prose.own_text(report, "discussion"))

# %% [markdown]
# ## Responses to the last review

# %%
show(prose.own_text(report, "responses"))

# %% [markdown]
# ## Unresolved problems

# %%
show(prose.own_text(report, "unresolved"))

# %% [markdown]
# ## Research needs

# %%
show(prose.own_text(report, "research"))
