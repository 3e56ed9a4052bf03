"""Trusted: polynomials, algebraic constants and their digits, the statement of a problem."""
