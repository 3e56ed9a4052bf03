"""Names that a certificate allows, for variables and strategies that users spell otherwise."""

import re
from collections.abc import Collection, Sequence
from unicodedata import normalize

from exactspp.model.names import RAISED, is_name

_LETTER = rf"(?:[^\W{RAISED}]|[\u0300-\u036f])"
_BRACES = r"\{(?:[^{}\n]|\{(?:[^{}\n]|\{[^{}\n]*+\})*+\})*+\}"
# What text may call a variable: x1, x_{1}, x[0, 1], x', x^{(1)}, \alpha or \hat{x}.
SPELLING = re.compile(
    rf"\\?[^\W\d{RAISED}](?:\\?{_LETTER}|\^?{_BRACES}|\[[\w ,+-]++\]|['′])*+",
)
_WORD = re.compile(f"{_LETTER}+")
_SPOKEN = str.maketrans(
    {"'": " prime ", "′": " prime ", "*": " star "} | {c: f" {k}" for k, c in enumerate(RAISED)}
)


def is_spelling(text: str) -> bool:
    """Return whether a formula in text can hold this as one variable."""
    return bool(SPELLING.fullmatch(text)) and is_name(text.lstrip("\\")[0])


def variable_names(spellings: Sequence[str]) -> list[str]:
    """Return a name for each of these different spellings. One that is a name keeps itself."""
    kept = {i for i, spelling in enumerate(spellings) if is_name(spelling)}
    return _unique([s if i in kept else _name(s) for i, s in enumerate(spellings)], kept)


def strategy_names(player: str, labels: Sequence[str]) -> list[str]:
    """Return names such as row_Rock, and row2 where a label is empty or has no letter or digit."""
    words = enumerate(map(_words, labels), 1)
    return _unique([f"{player}_{word}" if word else f"{player}{k}" for k, word in words])


def named(spellings: Sequence[str], labels: Sequence[str]) -> tuple[list[str], tuple[str, ...]]:
    """Return a statement's names and labels. A spelling is the label where none is given."""
    names = variable_names(spellings)
    given = zip(names, spellings, labels, strict=True)
    found = tuple(label or ("" if text == name else text) for name, text, label in given)
    return names, found if any(found) else ()


def _name(spelling: str) -> str:
    word = _words(spelling.translate(_SPOKEN))
    return word if is_name(word) else f"v_{word}".rstrip("_")


def _words(text: str) -> str:
    words = (word.strip("_") for word in _WORD.findall(normalize("NFC", text)))
    return "_".join(filter(None, words))


def _unique(wanted: Sequence[str], kept: Collection[int] = ()) -> list[str]:
    """The first to want a name has it, after those in `kept`. The others get _2, _3 and so on."""
    owners: dict[str, int] = {}
    for i in (*kept, *range(len(wanted))):
        owners.setdefault(wanted[i], i)
    names, counts = list(wanted), dict.fromkeys(wanted, 1)
    for i, name in enumerate(wanted):
        while owners.setdefault(names[i], i) != i:
            counts[name] += 1
            names[i] = f"{name}_{counts[name]}"
    return names
