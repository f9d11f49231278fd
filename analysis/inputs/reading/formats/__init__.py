"""The formats other than text that a table may come in. Each gives rows of plain values."""
