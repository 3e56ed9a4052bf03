"""Formulas in no particular format. They are flat rows, so that long ones can break into lines."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal, TypeAlias

from flint import fmpq

from exactspp.model.digits import rational_text
from exactspp.model.polynomials import fraction

_TOKEN = re.compile(r"([_^]?)(\{\}|\[[^]]*\]|[a-z]{2,}|\d+|\S)")
_INFIX = "+−±=≈≠<>≤≥∈:"  # a line may break after these
_LONGEST_NUMBER = 40  # characters that are kept on one line
_LONGEST_BRACKET = 20


@dataclass(frozen=True)
class Atom:
    """A `name` may be a user's, and is never markup. A `gap` only lets a line break."""

    kind: Literal[
        "name", "vector", "word", "number", "infix", "prefix", "mark", "opening", "closing", "gap",
        "dots",
    ]  # fmt: skip
    text: str


@dataclass(frozen=True)
class Script:
    base: Atom
    below: Formula = ()
    above: Formula = ()


@dataclass(frozen=True)
class Quotient:
    numerator: Formula
    denominator: Formula
    is_large: bool = False  # in type of full size, as a quotient of polynomials needs


@dataclass(frozen=True)
class Root:
    radicand: Formula


@dataclass(frozen=True)
class Grid:
    """A matrix."""

    rows: tuple[tuple[Formula, ...], ...]


Node: TypeAlias = Atom | Script | Quotient | Root | Grid
Formula: TypeAlias = tuple[Node, ...]
GAP = Atom("gap", "")
DOTS = Atom("dots", "…")  # after a decimal that stands for a long exact number
PRIME = "′"  # at the end of a name, or as a power


def formula(template: str, *parts: Formula | int) -> Formula:
    """Read our own notation, such as `min_[x∈X] F(x, y^*) ≥ {}`. Each {} takes the next part."""
    return _read(template, iter(parts))


def _read(template: str, parts: Iterator[Formula | int]) -> Formula:
    row: list[Node] = []
    for place, token in _TOKEN.findall(template):
        if token == "{}":
            part = next(parts)
            nodes = decimal(str(part)) if isinstance(part, int) else part
        elif token.startswith("[") and len(token) > 1:
            nodes = _read(token[1:-1], parts)
        else:
            nodes = (_atom(token),)
        if not place:
            row += nodes
            continue
        last = row.pop()
        script = Script(last) if isinstance(last, Atom) else last
        if not isinstance(script, Script):
            raise ValueError("only a symbol takes an index or a power")
        row.append(replace(script, below=nodes) if place == "_" else replace(script, above=nodes))
    return tuple(row)


def _atom(token: str) -> Atom:
    if token in ("x", "y"):
        return Atom("vector", token)  # bold, since a user's variable may have the same name
    if token.isdigit():
        return Atom("number", token)
    if token.isalpha():
        return Atom("name" if len(token) == 1 else "word", token)
    return Atom("infix" if token in _INFIX else "prefix" if token == "-" else "mark", token)


def joined(separator: str, parts: Iterable[Formula]) -> Formula:
    between, row = formula(separator), list[Node]()
    for part in parts:
        row += (*between, *part) if row else part
    return tuple(row)


def added(terms: Iterable[Formula]) -> Formula:
    """Return the sum, with `a − b` for `a + -b`."""
    row: list[Node] = []
    for term in terms:
        if row and term[0] == Atom("prefix", "-"):
            row += formula("− {}", term[1:])
        else:
            row += formula("+ {}", term) if row else term
    return tuple(row) or formula("0")


def point(coordinates: Iterable[Formula]) -> Formula:
    parts = list(coordinates)
    return parts[0] if len(parts) == 1 else formula("({})", joined(",", parts))


def absolute(row: Formula) -> Formula:
    return (Atom("opening", "|"), *row, Atom("closing", "|"))


def decimal(text: str) -> Formula:
    """Return a numeral such as `-1.25e-9`."""
    if text.startswith("-"):
        return formula("-{}", decimal(text[1:]))
    figures, _, exponent = text.partition("e")
    if not figures[:1].isdigit():
        return formula("∞" if text == "inf" else "?")
    if exponent:
        power = formula("10^{}", int(exponent))
        if figures == "0":  # a number that was not told from zero
            return formula("0 ± {}", power)
        return power if figures == "1" else formula("{} × {}", decimal(figures), power)
    if len(figures) <= _LONGEST_NUMBER:
        return (Atom("number", figures),)
    runs = (Atom("number", figures[i : i + 10]) for i in range(0, len(figures), 10))
    return tuple(node for run in runs for node in (GAP, run))[1:]


def dotted(text: str) -> Formula:
    """Return a numeral with dots after its figures."""
    figures, _, exponent = text.partition("e")
    power = formula("× 10^{}", int(exponent)) if exponent else ()
    return (*decimal(figures), DOTS, *power)


def rational(value: fmpq) -> Formula:
    """Return a rational exactly, as a decimal where that is shorter than a fraction."""
    if value < 0:
        return formula("-{}", rational(-value))
    text, top, bottom = rational_text(fraction(value)), str(value.p), str(value.q)
    if "/" not in text and len(text) <= len(str(value)) + 2:
        return decimal(text)
    return ratio(top, bottom)


def ratio(top: str, bottom: str) -> Formula:
    """Return a fraction of two whole numbers."""
    if max(len(top), len(bottom)) > _LONGEST_NUMBER:
        return formula("({}/{})", decimal(top), decimal(bottom))
    return (Quotient(decimal(top), decimal(bottom)),)


def pieces(row: Formula) -> list[Formula]:
    """Cut a formula at each place where a line may break, which is not within short brackets."""
    cuts, opened = [0], []
    for end, node in enumerate(row, 1):
        atom = node.base if isinstance(node, Script) else node
        if not isinstance(atom, Atom):
            continue
        if atom.text in ("(", "[") or atom.kind == "opening":
            opened.append((end, len(cuts)))
        elif (atom.text in (")", "]") or atom.kind == "closing") and opened:
            start, count = opened.pop()
            if width(row[start:end]) <= _LONGEST_BRACKET:
                del cuts[count:]
        elif atom.kind in ("infix", "gap") or atom.text in (",", ";"):
            cuts.append(end)
    return [row[a:b] for a, b in pairwise([*cuts, len(row)]) if a < b]


def width(row: Formula) -> int:
    """Estimate the width in characters."""
    return sum(map(_width, row))


def _width(node: Node) -> int:
    match node:
        case Atom(kind, text):
            return 3 if kind == "infix" else len(text)
        case Script(base, below, above):
            return _width(base) + max(width(below), width(above))
        case Quotient(numerator, denominator):
            return max(width(numerator), width(denominator))
        case Root(radicand):
            return 2 + width(radicand)
        case Grid(rows):
            return sum(2 + max(map(width, column)) for column in zip(*rows, strict=True))


def symbols_in(row: Formula) -> Iterator[Node]:
    """Yield the symbols of a formula at any depth; one with an index also without its power."""
    for node in row:
        match node:
            case Atom():
                yield node
            case Script(base, below, above):
                yield from (base, Script(base, below), *symbols_in(below), *symbols_in(above))
            case Quotient(numerator, denominator):
                yield from symbols_in(numerator + denominator)
            case Root(radicand):
                yield from symbols_in(radicand)
            case Grid(rows):
                yield from (atom for cells in rows for cell in cells for atom in symbols_in(cell))
