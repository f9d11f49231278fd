"""Simulated data for shipped assessments, made to agree with published figures."""
