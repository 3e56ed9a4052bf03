"""A document as Markdown with `$` mathematics, as GitHub, Jupyter and Pandoc read it."""

import re
from collections.abc import Callable, Sequence

from exactspp.reports.formats import document, tex
from exactspp.reports.formats.document import Block, Picture, Strong, Text
from exactspp.reports.formats.formulas import Formula, pieces, width

_MARKUP = re.compile(r"[\\`*_\[\]{}|$~#!@^]|:(?=\S)|(?<=www)\.", re.IGNORECASE)
_LINE_WIDTH = 80


def render(blocks: Sequence[Block], file_of: Callable[[Picture], str]) -> str:
    return "\n\n".join(_block(block, file_of) for block in blocks) + "\n"


def _block(block: Block, file_of: Callable[[Picture], str]) -> str:
    match block:
        case document.Heading(level, text):
            return f"{'#' * level} {_escaped(text)}"
        case document.Verdict(text):
            return f"> {_text(text)}"
        case document.Paragraph(text):
            return _text(text)
        case document.Display(formula):
            first, *rest = _lines(formula)
            if not rest:
                return f"$$\n{first}\n$$"
            body = " \\cr\n&\\quad ".join([first, *rest])
            return f"$$\n\\begin{{aligned}}\n&{body}\n\\end{{aligned}}\n$$"
        case document.Items(items):
            return "\n".join(f"- {_text(item)}" for item in items)
        case document.Table(head, rows):
            first, *rest = (f"| {' | '.join(map(_text, row))} |" for row in [head, *rows])
            return "\n".join([first, "|---" * len(head) + "|", *rest])
        case document.Verbatim(line):
            return f"    {line}"
        case document.Attachment():
            raise ValueError("only HTML holds a file")
        case document.Picture(_, caption):
            return f"![A picture, described below]({file_of(block)})\n\n{_text(caption)}"


def _text(text: Text) -> str:
    return "".join(
        _escaped(part)
        if isinstance(part, str)
        else f"**{_escaped(part.text)}**"
        if isinstance(part, Strong)
        else " ".join(f"${line}$" for line in _lines(part))
        for part in text
    )


def _escaped(text: str) -> str:
    text = _MARKUP.sub(r"\\\g<0>", text)
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def _lines(formula: Formula) -> list[str]:
    """Viewers do not break formulas, so that is done here."""
    lines: list[Formula] = [()]
    for piece in pieces(formula):
        if lines[-1] and width(lines[-1] + piece) > _LINE_WIDTH:
            lines.append(())
        lines[-1] += piece
    return [tex.math(line, unicode=True) for line in lines]
