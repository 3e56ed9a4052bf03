"""Results and checked claims as text, JSON, Markdown, HTML and LaTeX."""
