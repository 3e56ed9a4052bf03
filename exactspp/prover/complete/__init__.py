"""The proof that no saddle point is missing from a list."""
