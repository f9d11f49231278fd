"""Reading and validating an assessment folder. Nothing here knows any model."""
