# %% [markdown]
# # References
#
# ```{bibliography}
# ```
