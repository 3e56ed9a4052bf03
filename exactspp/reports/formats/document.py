"""A report in no particular format. A plain string in it is always text, and never markup."""

import re
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from typing import TypeAlias

from exactspp.reports.formats.formulas import Formula, Node, formula, symbols_in


@dataclass(frozen=True)
class Strong:
    text: str


Inline: TypeAlias = str | Strong | Formula
Text: TypeAlias = list[Inline]


@dataclass(frozen=True)
class Heading:
    level: int  # 1 for the title, down to 3
    text: str


@dataclass(frozen=True)
class Verdict:
    text: Text
    is_proved: bool


@dataclass(frozen=True)
class Paragraph:
    text: Text


@dataclass(frozen=True)
class Display:
    formula: Formula


@dataclass(frozen=True)
class Items:
    items: list[Text]


@dataclass(frozen=True)
class Table:
    """For short entries only, since its cells do not break into lines."""

    head: list[Text]
    rows: list[list[Text]]


@dataclass(frozen=True)
class Verbatim:
    line: str


@dataclass(frozen=True)
class Picture:
    png: bytes
    caption: Text


@dataclass(frozen=True)
class Attachment:
    """A JSON file inside the report, which only HTML can hold."""

    name: str
    text: str


Block: TypeAlias = (
    Heading | Verdict | Paragraph | Display | Items | Table | Verbatim | Picture | Attachment
)


def words(template: str, *parts: Inline | int) -> Text:
    """Read our own prose, with `$formulas$` and `**emphasis**`. Each {} takes the next part.

    Whatever comes from a user must be a part, since parts are not read.
    """
    text: Text = []
    rest = list(parts)
    for token in re.split(r"(\$[^$]*\$|\*\*[^*]*\*\*|\{\})", template):
        count = token.count("{}")
        taken, rest = rest[:count], rest[count:]
        if token.startswith("$"):
            text.append(formula(token[1:-1], *map(_as_formula, taken)))
        elif token.startswith("**"):
            text.append(Strong(token[2:-2].format(*taken)))
        elif taken:
            text.append(f"{taken[0]:,}" if isinstance(taken[0], int) else taken[0])
        elif token:
            text.append(token)
    return text


def _as_formula(part: Inline | int) -> Formula | int:
    if isinstance(part, str | Strong):
        raise TypeError("text cannot stand in a formula")
    return part


def say(template: str, *parts: Inline | int) -> Paragraph:
    return Paragraph(words(template, *parts))


def counted(count: int, noun: str, plural: str | None = None) -> str:
    return f"one {noun}" if count == 1 else f"{count:,} {plural or noun + 's'}"


def formulas_in(blocks: Iterable[Block]) -> Iterator[Formula]:
    for block in blocks:
        texts: list[Text] = []
        match block:
            case Display(row):
                yield row
            case Verdict(text) | Paragraph(text):
                texts = [text]
            case Items(items):
                texts = items
            case Table(head, rows):
                texts = [cell for cells in (head, *rows) for cell in cells]
        yield from (part for text in texts for part in text if isinstance(part, tuple))


def mentions(blocks: Iterable[Block], symbols: Collection[Node]) -> bool:
    return any(node in symbols for row in formulas_in(blocks) for node in symbols_in(row))
