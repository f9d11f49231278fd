"""What every reader shares to refuse bad input: its limits, and the list of faults found."""
