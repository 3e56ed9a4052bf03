"""Text, TOML, SymPy and NumPy to a problem, and back."""
