"""The curves that models share."""
