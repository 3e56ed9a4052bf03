"""A document as one HTML file with MathML, which runs no script and loads nothing."""

import base64
import re
from collections.abc import Callable, Sequence
from html import escape

from exactspp.reports.formats import document
from exactspp.reports.formats.document import Block, Picture, Strong, Text
from exactspp.reports.formats.formulas import (
    PRIME,
    Atom,
    Formula,
    Grid,
    Node,
    Quotient,
    Root,
    Script,
    pieces,
)
from exactspp.storage.certificate import LINK_PREFIX

_HEAD = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<style>
body { max-width: 48rem; margin: 2rem auto; padding: 0 1rem; color: #1a1a1a; background: #fff;
       font: 17px/1.55 Charter, Cambria, Georgia, "Times New Roman", serif;
       overflow-wrap: break-word; }
h1 { font-size: 1.7rem; line-height: 1.25; }
h2 { font-size: 1.3rem; margin-top: 2rem; border-bottom: 1px solid #ccc; }
h3 { font-size: 1.1rem; margin: 1.5rem 0 0.5rem; }
math { font-family: "Latin Modern Math", "STIX Two Math", "Cambria Math", math; font-size: 1.06em; }
.word { font-family: Charter, Cambria, Georgia, "Times New Roman", serif; font-style: italic; }
.verdict { padding: 0.8rem 1rem; font-size: 1.15rem; border-left: 5px solid #1b7837;
           background: #edf7ee; }
.verdict.undecided { border-color: #b35806; background: #fdf2e3; }
.display { margin: 0.7rem 0; padding-left: 3.5rem; text-indent: -2rem; line-height: 1.9; }
li { margin: 0.25rem 0; }
.table, pre { overflow-x: auto; }
table { border-collapse: collapse; margin: 0.6rem 0; border-block: 2px solid #444; }
th { font-weight: normal; border-bottom: 1px solid #444; }
th, td { padding: 0.2rem 0.7rem; text-align: left; white-space: nowrap; }
table.wide { font-size: 0.85em; }
pre { padding: 0.6rem 1rem; background: #f4f4f4; font-size: 0.85rem; }
figure { margin: 1.5rem 0; }
img { width: 100%; }
figcaption { font-size: 0.92rem; }
</style>"""
_SYMBOLS = {"-": "−", "*": "∗"}


def render(blocks: Sequence[Block], file_of: Callable[[Picture], str]) -> str:
    """Pictures are embedded, so `file_of` is never called."""
    title = next(block.text for block in blocks if isinstance(block, document.Heading))
    head = f"{_HEAD}\n<title>{escape(title)}</title>\n</head>\n<body>"
    return "\n".join([head, *map(_block, blocks), "</body>\n</html>\n"])


def _block(block: Block) -> str:
    match block:
        case document.Heading(level, text):
            return f"<h{level}>{escape(text)}</h{level}>"
        case document.Verdict(text, is_proved):
            return f'<p class="verdict{"" if is_proved else " undecided"}">{_text(text)}</p>'
        case document.Paragraph(text):
            return f"<p>{_text(text)}</p>"
        case document.Display(formula):
            return f'<div class="display">{_math(formula)}</div>'
        case document.Items(items):
            return "<ul>\n" + "".join(f"<li>{_text(item)}</li>\n" for item in items) + "</ul>"
        case document.Table(head, rows):
            body = "\n".join([_row("th", head), *(_row("td", row) for row in rows)])
            size = ' class="wide"' if len(head) > 4 else ""
            return f'<div class="table"><table{size}>\n{body}\n</table></div>'
        case document.Verbatim(line):
            return f"<pre>{escape(line)}</pre>"
        case document.Attachment(name, text):
            link = LINK_PREFIX + base64.b64encode(text.encode()).decode()
            return f'<p><a download="{escape(name)}" href="{link}">Save {escape(name)}</a></p>'
        case document.Picture(png, caption):
            source = f"data:image/png;base64,{base64.b64encode(png).decode()}"
            image = f'<img alt="A picture, described below" src="{source}">'
            return f"<figure>{image}<figcaption>{_text(caption)}</figcaption></figure>"


def _row(tag: str, cells: list[Text]) -> str:
    return "<tr>" + "".join(f"<{tag}>{_text(cell)}</{tag}>" for cell in cells) + "</tr>"


def _text(text: Text) -> str:
    source = "".join(
        escape(part)
        if isinstance(part, str)
        else f"<strong>{escape(part.text)}</strong>"
        if isinstance(part, Strong)
        else _math(part)
        for part in text
    )
    # Punctuation outside a formula could start a line.
    return re.sub(r"</math>([.,;:)]+)", r"<mtext>\1</mtext></math>", source)


def _math(formula: Formula) -> str:
    """Chromium breaks no line inside a <math>, so each piece gets its own."""
    return "".join(f"<math>{''.join(map(_node, piece))}</math>" for piece in pieces(formula))


def _group(formula: Formula) -> str:
    return f"<mrow>{''.join(map(_node, formula))}</mrow>"


def _node(node: Node) -> str:
    match node:
        case Atom():
            return _atom(node)
        case Script(base, below, above):
            tag = "m" + "sub" * bool(below) + "sup" * bool(above)
            return f"<{tag}>{_atom(base)}{''.join(_group(s) for s in (below, above) if s)}</{tag}>"
        case Quotient(numerator, denominator, is_large):
            size = ' displaystyle="true"' if is_large else ""
            return f"<mfrac{size}>{_group(numerator)}{_group(denominator)}</mfrac>"
        case Root(radicand):
            return f"<msqrt>{_group(radicand)}</msqrt>"
        case Grid(rows):
            lines = ("".join(f"<mtd>{_group(cell)}</mtd>" for cell in row) for row in rows)
            table = "".join(f"<mtr>{line}</mtr>" for line in lines)
            return f"<mrow><mo>(</mo><mtable>{table}</mtable><mo>)</mo></mrow>"


def _atom(atom: Atom) -> str:
    text = escape(_SYMBOLS.get(atom.text, atom.text))
    match atom.kind:
        case "name" if len(text) == 2 and text.endswith(PRIME):
            return f"<msup><mi>{text[0]}</mi><mo>{PRIME}</mo></msup>"
        case "name":
            return f"<mi>{text}</mi>" if len(text) == 1 else f'<mi class="word">{text}</mi>'
        case "vector":
            return f"<mi>{chr(ord(text) - ord('a') + ord('𝐚'))}</mi>"
        case "word":
            return f'<mo lspace="0" rspace="0.17em">{text}</mo>'
        case "number":
            return f"<mn>{text}</mn>"
        case "infix" if text == ":":
            return '<mo lspace="0.28em" rspace="0.28em">:</mo>'
        case "infix" | "prefix":
            return f'<mo form="{atom.kind}">{text}</mo>'
        case "gap":
            return ""
    if text == PRIME:
        return f"<mo>{PRIME}</mo>"
    if text == ",":
        return '<mo lspace="0" rspace="0.25em">,</mo>'
    return f'<mo form="infix">{text}</mo>' if text in "×·∑" else f"<mtext>{text}</mtext>"
