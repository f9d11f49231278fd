"""Analyses before or beside the model: logbooks, regression, growth and side analyses."""
