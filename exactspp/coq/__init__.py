"""A certificate as a theorem for Coq: a statement, a checker written in Coq, and the data."""
