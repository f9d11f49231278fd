# %% [markdown]
# # Empty
#
# ## Nothing here
