"""Catch-rate models: formulas, generalised linear mixed models and their marginal predictions."""
