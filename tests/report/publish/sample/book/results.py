# %% [markdown]
# # Results

# %%
import io

import matplotlib.figure
import pandas as pd
from IPython.display import Image, display

from analysis.core.markup import Figure, Table
from analysis.report.show import show

# %% tags=["parameters"]
stock = "default"

# %%
drawing = matplotlib.figure.Figure(figsize=(6.5, 2.8), layout="constrained")
lines = drawing.subplots().plot([3, 2, 2.5, 1])

# %%
years = pd.DataFrame({"Year": range(1950, 2025)})
for name in ["Spawning", "Exploitable", "Recruitment", "Commercial", "Recreational", "Discarded"]:
    years[f"{name} biomass (t)"] = "12,345.6"
years["Depletion, 95% interval"] = "0.42 (0.31–0.55)"
show(
    "## Biomass\n\nThe stock fell.",
    Figure("fig-biomass", "Biomass, $B_t$.", 'A line: it "falls" #1', drawing),
    Table("tab-years", "Every year.", years),
    "## Projections",
    None,
)

# %% [markdown]
# ## Ordinary output

# %%
png = io.BytesIO()
drawing.savefig(png, format="png", dpi=50)
display(Image(png.getvalue()))
