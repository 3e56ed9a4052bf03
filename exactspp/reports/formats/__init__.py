"""A document with formulas, and its renderers: Markdown, HTML and LaTeX."""
