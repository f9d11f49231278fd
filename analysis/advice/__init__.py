"""Reference points and projections, written once for every model."""
