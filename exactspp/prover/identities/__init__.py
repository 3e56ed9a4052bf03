"""Find, reduce and round one identity."""
