"""A document as LaTeX source for pdfLaTeX."""

from collections.abc import Callable, Sequence

from exactspp.reports.formats import document, tex
from exactspp.reports.formats.document import Block, Picture, Strong, Text
from exactspp.reports.formats.formulas import Formula, pieces

_ROWS_ON_ONE_PAGE = 12
_PREAMBLE = r"""\documentclass[11pt]{article}
\usepackage[T1]{fontenc}
\usepackage{lmodern,amsmath,amssymb,booktabs,graphicx,longtable}
\usepackage[a4paper,margin=25mm]{geometry}
\setlength{\parindent}{0pt}
\setlength{\parskip}{0.5\baselineskip}
\setlength{\lineskip}{3pt}
\setlength{\lineskiplimit}{2pt}
\setlength{\LTleft}{0pt}
\setcounter{LTchunksize}{1100} % so that one run aligns the columns
\renewcommand{\arraystretch}{1.25}
\raggedright
% A displayed formula that breaks into lines by itself.
\newcommand{\displayed}[1]{{\par\nopagebreak\leftskip=4em\parindent=-2em$#1$\par}}
\begin{document}"""


def render(blocks: Sequence[Block], file_of: Callable[[Picture], str]) -> str:
    return "\n\n".join([_PREAMBLE, *(_block(b, file_of) for b in blocks), "\\end{document}\n"])


def _block(block: Block, file_of: Callable[[Picture], str]) -> str:
    match block:
        case document.Heading(1, text):
            return rf"{{\LARGE\bfseries {tex.text(text)}\par}}\medskip"
        case document.Heading(level, text):
            return rf"\{'sub' * (level - 2)}section*{{{tex.text(text)}}}"
        case document.Verdict(text):
            rule = r"\rule{\linewidth}{0.8pt}"
            return f"{rule}\\par\n{{\\large {_text(text)}\\par}}\n{rule}"
        case document.Paragraph(text):
            return _text(text)
        case document.Display(formula):
            return rf"\displayed{{{_math(formula)}}}"
        case document.Items(items):
            lines = "".join(f"\\item\\relax {_text(item)}\n" for item in items)
            return f"\\begin{{itemize}}\\setlength{{\\itemsep}}{{0pt}}\n{lines}\\end{{itemize}}"
        case document.Table(head, rows):
            first, *rest = (" & ".join(map(_text, row)) + r" \\" for row in [head, *rows])
            size = r"\footnotesize" if len(head) > 4 else ""
            kind = "tabular" if len(rows) <= _ROWS_ON_ONE_PAGE else "longtable"
            opening = rf"{{{size}\begin{{{kind}}}{{{'l' * len(head)}}}\toprule"
            closing = rf"\bottomrule\end{{{kind}}}}}"
            return "\n".join([opening, first, r"\midrule", *rest, closing])
        case document.Verbatim(line):
            source = tex.text(line).replace("'", r"\textquotesingle{}")
            return rf"{{\leftskip=2em\small\ttfamily {source}\par}}"
        case document.Attachment():
            raise ValueError("only HTML holds a file")
        case document.Picture(_, caption):
            image = rf"\includegraphics[width=\linewidth]{{{file_of(block)}}}"
            return rf"\parbox{{\linewidth}}{{{image}\par\small {_text(caption)}}}"


def _text(text: Text) -> str:
    return "".join(
        tex.text(part)
        if isinstance(part, str)
        else rf"\textbf{{{tex.text(part.text)}}}"
        if isinstance(part, Strong)
        else f"${_math(part)}$"
        for part in text
    )


def _math(formula: Formula) -> str:
    """TeX breaks lines after operators, but after a comma or within a number only if told."""
    source, length = [], 0
    *parts, last = (tex.math(piece, unicode=False) for piece in pieces(formula))
    for part in parts:
        length += len(part)
        source.append(part + (r"\allowbreak " if part[-1] in ",.0123456789" else " "))
        if length > 70:
            source, length = [*source[:-1], source[-1].rstrip() + "\n"], 0
    return "".join(source) + last
