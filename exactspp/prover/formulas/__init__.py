"""Proofs about quotients, roots and extrema, by way of proofs about polynomials."""
