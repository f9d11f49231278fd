"""Cached runs: the base fit, the refits that answer a reviewer, and simulated data."""
