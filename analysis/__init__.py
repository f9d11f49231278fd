"""Stockbook: from a folder of fishery data to a stock assessment report."""
