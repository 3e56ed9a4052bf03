"""Exact operations on polynomials and proofs that the checker does not need."""
