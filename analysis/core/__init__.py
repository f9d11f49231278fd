"""Plumbing that knows nothing of fisheries: errors, formatting, the cache and compiling."""
