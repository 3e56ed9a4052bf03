"""Propositions of Coq as lines of text."""

import textwrap
from collections.abc import Iterable, Sequence

_WIDTH = 92


def paragraph(head: str, lines: Sequence[str]) -> str:
    """Return a sentence of Coq, with long lines broken."""
    wrapped = (
        textwrap.fill(
            line,
            _WIDTH,
            subsequent_indent=" " * (len(line) - len(line.lstrip()) + 4),
            break_long_words=False,
            break_on_hyphens=False,
        )
        for line in [head, *indented(lines)]
    )
    return "\n".join(wrapped) + "."


def conjunction(propositions: Sequence[str]) -> list[str]:
    return joined(propositions, "/\\") or ["True"]


def binder(quantifier: str, names: Sequence[str]) -> str:
    return f"{quantifier} {' '.join(names)} : R,"


def joined(lines: Sequence[str], connective: str) -> list[str]:
    return [f"{line} {connective}" for line in lines[:-1]] + list(lines[-1:])


def all_of(parts: Sequence[list[str]]) -> list[str]:
    """Return the conjunction of propositions that take several lines each."""
    ends = joined([part[-1] for part in parts], "/\\")
    return [line for part, end in zip(parts, ends, strict=True) for line in [*part[:-1], end]]


def bracketed(lines: Sequence[str]) -> list[str]:
    return ("(" + "\n ".join(lines) + ")").split("\n")


def indented(lines: Iterable[str]) -> list[str]:
    return [f"  {line}" for line in lines]
