"""Refutation by cases: branch and bound, with an exact identity for each cell."""
