# %% [markdown]
# # Glossary

# %% tags=["parameters"]
assessment = "blue-swimmer-crab"
quick = True
through = None

# %%
from analysis import prose
from analysis.report import open_report
from analysis.show import show

report = open_report(assessment, quick=quick, through=through)

# %%
show(prose.glossary.terms(report))
