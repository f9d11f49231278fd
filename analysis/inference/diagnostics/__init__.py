"""Whether a fit can be trusted, written once for every model."""
