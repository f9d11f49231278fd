# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Provenance

# %% tags=["parameters"]
assessment = "blue-swimmer-crab"
quick = True
through = None
since = None
past = []

# %%
from analysis.report import open_report, prose, tables
from analysis.report.show import show

report = open_report(assessment, quick=quick, through=through, since=since, past=past)

# %% [markdown]
# This command makes the report again, from the folder that holds the assessment:

# %%
show(prose.appendices.command_and_seed(report))

# %% [markdown]
# With the inputs in {numref}`tab-hashes` and the software in {numref}`tab-versions`, one kind of
# computer gives the same numbers every time. On another, the posterior can differ within its
# sampling error. The unrounded results are in `results.json`, beside this report.

# %%
show(tables.input_hashes(report), tables.versions(report))
