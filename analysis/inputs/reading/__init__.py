"""Reads a user's tables, from the bytes of a file to checked, dated records."""
