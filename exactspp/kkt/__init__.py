"""First-order conditions: multiplier polynomials, the iteration bound, Newton refinement."""
