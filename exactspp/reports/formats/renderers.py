"""Which renderer writes which kind of file."""

import os
from collections.abc import Callable, Sequence
from pathlib import Path

from exactspp.model.errors import InputError
from exactspp.reports.formats import html, latex, markdown
from exactspp.reports.formats.document import Block, Picture
from exactspp.storage.text import FilePath

# The second argument names the file in which a picture is to be kept, beside the report.
Renderer = Callable[[Sequence[Block], Callable[[Picture], str]], str]
_RENDERERS = {".md": markdown.render, ".html": html.render, ".tex": latex.render}


def renderer_for(path: FilePath) -> Renderer:
    """Return the renderer that the suffix asks for, or raise `InputError`."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"a path is needed for the report, not {type(path).__name__}")
    if (renderer := _RENDERERS.get(Path(path).suffix.lower())) is None:
        raise InputError(f"{path}: the format is unknown. End the name in .md, .html or .tex.")
    return renderer
