"""Which texts can name a variable, and how names are shown so that none passes for a formula."""

import re
import unicodedata
from collections.abc import Container

RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
NAME = re.compile(rf"[^\W\d{RAISED}](?:[^\W{RAISED}]|[\u0300-\u036f])*+")

_LONGEST_LABEL = 200
# Unicode has letters that are blank, look like operators or reverse the text around them. So a
# character is shown only if it is of a kind known to be plain, by the start of its Unicode name.
_ALPHABETS = ("LATIN", "GREEK", "CYRILLIC", "MICRO", "MATHEMATICAL", "SCRIPT")
_OTHER_KINDS = ("HANGUL SYLLABLE", "HIRAGANA LETTER", "KATAKANA LETTER", "SUBSCRIPT")
_IDEOGRAPHS = range(0x4E00, 0xA000)
_LIKE_OPERATORS = "一二三十丨丶丿乀乁乂亠八人入くへニノハヘメ"


def is_name(text: object) -> bool:
    """Return whether `text` can name a variable: a letter or _, then letters, digits and _."""
    return isinstance(text, str) and bool(NAME.fullmatch(text)) and text[0].isidentifier()


def shown(name: str) -> str:
    r"""Return a variable's name with an escape such as \u3161 for each character that misleads."""
    return "".join(c if c.isascii() or _is_plain(c) else ascii(c)[1:-1] for c in name)


def constant_names(count: int) -> list[str]:
    """Return the names of constants in certificates, which no variable can have."""
    return [f"#{i + 1}" for i in range(count)]


def definition_names(count: int, replies: int = 0) -> list[str]:
    """Return the names of a problem's definitions, and then of their copies for each reply."""
    endings = ["", *(f".{r + 1}" for r in range(replies if count else 0))]
    return [f"@{i + 1}{ending}" for ending in endings for i in range(count)]


def function_name(word: str, variables: Container[str]) -> str:
    """Return a name for abs, max, min or sqrt. After a variable's, a bracket reads as a product."""
    return next(w for w in (word, word.capitalize(), f"@{word}") if w not in variables)


def escaped(text: str) -> str:
    """Return the text with an escape for each character that is not printable."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def short_label(name: str | None) -> str | None:
    """Return a problem's name as one short line, which cannot pass for a problem or a claim."""
    return name and "".join(c if c.isprintable() else " " for c in name[:_LONGEST_LABEL])


def _is_plain(c: str) -> bool:
    kind, is_accent = unicodedata.name(c, ""), "\u0300" <= c <= "\u0333"
    if unicodedata.category(c) in ("Lu", "Ll"):
        return kind.startswith(_ALPHABETS)
    is_word = ord(c) in _IDEOGRAPHS or kind.startswith(_OTHER_KINDS)
    return is_accent or (is_word and c not in _LIKE_OPERATORS)
