"""Refuses bad input, and names the values that can be read but look like slips.

Every reader shares the `limits` and the `findings`. The search for slips starts in `slips`.
"""
