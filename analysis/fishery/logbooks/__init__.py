"""From daily logbook records to the catch and index tables of an assessment."""
