# %% [markdown]
# # Blank
