"""Imports Stock Synthesis 3.30 model directories."""
