"""What users hold: thin classes and functions that load the other rooms on first use."""
