# %% [markdown]
# # Checks

# %%
import matplotlib.figure
import pandas as pd

from analysis.core.markup import Figure, Table
from analysis.report.show import show

# %% tags=["parameters"]
stock = "default"

# %%
drawing = matplotlib.figure.Figure(figsize=(6.5, 2), layout="constrained")
drawing.subplots().plot([1, 2, 1, 2], rasterized=True)
files = {
    "File": ["`catch.csv`", "1."],
    "SHA-256": [f"`{'0123456789abcdef' * 4}`", "-"],
    "Note": ["A long sentence that explains where the file came from and who made it. " * 3, ""],
}
show(
    "## Chains\n\n$$\n\\hat R < 1.01\n$$ (eq-rhat)",
    Figure("fig-trace", "Traces.", "A zigzag", drawing),
    Table("tab-files", "Inputs.", pd.DataFrame(files)),
    Table("tab-none", "No rows.", pd.DataFrame({"Warning": []})),
)
