"""Runs one assessment from its inputs to its results, through the cache."""
