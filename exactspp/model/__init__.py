"""Exact data: polynomials, domains, the problem, its readers, and real numbers."""
