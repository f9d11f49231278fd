# %% [markdown]
# # Summary

# %%
import string
import sys

import pandas as pd

from analysis.core.markup import Table, literal
from analysis.report.show import show

# %% tags=["parameters"]
stock = "default"

# %%
show(
    f"The stock is {literal(stock)}; see {{numref}}`tab-status`, {{numref}}`fig-biomass`, "
    "{numref}`tab-years`, {eq}`eq-recruits`, {numref}`fig-trace`, {eq}`eq-rhat`, "
    "{ref}`sec-growth` and {doc}`results`(in full). It's worth $5 to $6 million.",
    literal(f'Typed: {string.punctuation} "a" it\'s b--c --- d... https://example.org {{{{ e }}}}'),
    Table(
        "tab-status",
        "Status, with $B/B_0$ and `code`.",
        pd.DataFrame({"Quantity": ["**Depletion** $|B|$", "a|b"], "Value": ["38%", "-0.4"]}),
    ),
    "```{warning}\nThe index is short.\n```",
    "```{admonition} Reading this report\n:class: tip\n\nStart here.\n\n- One\n- Two\n```",
)

# %%
print("printed for the reader")
print("grumbled to nobody", file=sys.stderr)
