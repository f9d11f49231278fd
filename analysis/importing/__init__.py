"""Other programs' models, as assessment folders."""
