"""Seasonal growth from length frequencies (Sumpton et al. 2015, Appendix 1)."""
