"""Turns other programs' models into assessment folders."""
