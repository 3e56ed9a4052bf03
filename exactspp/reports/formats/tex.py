"""Text and formulas in TeX, using only what pdfLaTeX, MathJax and KaTeX all know."""

import re
import unicodedata

from exactspp.reports.formats.formulas import (
    PRIME,
    Atom,
    Formula,
    Grid,
    Node,
    Quotient,
    Root,
    Script,
)

_GREEK = (
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon varphi chi psi omega vartheta varsigma epsilon phi mu "
    "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
)
_OTHERS = "le ge ne approx in times cdot cdots ldots infty nabla sum top lbrace rbrace prime ell"
_OTHERS += " lbrack rbrack pm"
_COMMANDS = dict(
    zip(
        "αβγδεζηθικλμνξπρστυφχψωϑςϵϕµΓΔΘΛΞΠΣΥΦΨΩ" + "≤≥≠≈∈×·⋯…∞∇∑⊤{}′ℓ[]±",
        (rf"\{name} " for name in f"{_GREEK} {_OTHERS}".split()),
        strict=True,
    )
)
# Commands rather than `*` or `\{`, which Markdown would read before the mathematics is typeset.
_SYMBOLS = _COMMANDS | {"−": "-", "*": r"\ast ", "ℝ": r"\mathbb{R}", "<": " < ", ">": " > "}
_ESCAPES = {c: f"\\{c}" for c in "#$%&_{}"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "`": r"\textasciigrave{}",
    '"': r"\textquotedbl{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "–": "--",
    "—": "---",
    "‘": "`",
    "’": "'",
    "“": "``",
    "”": "''",
    "\N{NO-BREAK SPACE}": "~",
    "−": "$-$",
    PRIME: "$'$",
}
_NOT_IN_THE_FONTS = "ĦħĸĿŀŉŦŧ"


def text(content: str) -> str:
    """Return ordinary text. A character that pdfLaTeX lacks is shown by its code point."""
    apart = re.split("(?<=[-–—])(?=[-–—])", unicodedata.normalize("NFC", content))  # or they join
    return "{}".join("".join(map(_character, part)) for part in apart)


def _character(c: str) -> str:
    if c in _ESCAPES:
        return _ESCAPES[c]
    if c in _SYMBOLS and not c.isascii():
        return f"${_SYMBOLS[c]}$"
    if " " <= c <= "~" or ("¡" <= c <= "ž" and c not in _NOT_IN_THE_FONTS):
        return c
    return f"[U+{ord(c):04X}]"


def math(row: Formula, *, unicode: bool) -> str:
    """Return the inside of `$...$`. With `unicode`, the reader can show any letter as it is."""

    def group(inner: Formula) -> str:
        return "{" + math(inner, unicode=unicode) + "}"

    def spelled(node: Node) -> str:
        match node:
            case Atom():
                return _atom(node, unicode)
            case Script(base, below, above):
                scripts = (mark + group(s) for mark, s in (("_", below), ("^", above)) if s)
                return spelled(base) + "".join(scripts)
            case Quotient(numerator, denominator, is_large):
                return rf"\{'d' if is_large else 't'}frac{group(numerator)}{group(denominator)}"
            case Root(radicand):
                return rf"\sqrt{group(radicand)}"
            case Grid(rows):
                body = r" \cr ".join(" & ".join(map(group, cells)) for cells in rows)
                return rf"\begin{{pmatrix}} {body} \end{{pmatrix}}"

    return "".join(map(spelled, row)).strip()


def _atom(atom: Atom, unicode: bool) -> str:
    content = atom.text
    match atom.kind:
        case "vector":
            return rf"\mathbf{{{content}}}"
        case "opening":
            return r"\lvert "
        case "closing":
            return r"\rvert "
        case "word":
            return rf"\{content} "
        case "name" if len(content) == 2 and content.endswith(PRIME):
            return "{" + _atom(Atom("name", content[0]), unicode) + r"^{\prime}}"
        case "name" if len(content) > 1 or not (content.isascii() or content in _SYMBOLS):
            if unicode:
                return r"\mathit{" + content.replace("\\", r"\backslash ").replace("_", r"\_") + "}"
            return rf"\textit{{{text(content)}}}"
        case "name" if content == "_":
            return r"\_"
    return _SYMBOLS.get(content, content)
