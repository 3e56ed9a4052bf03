"""Users' names and labels in a Coq file, where they must stay text."""

import re
from collections.abc import Sequence

from exactspp.model.names import escaped

# No capital that looks like a Latin one, and no omicron.
_LETTERS = "A-Za-zα-ξπ-ωΓΔΘΛΞΠΣΦΨΩ"
_PLAIN = re.compile(f"[{_LETTERS}][{_LETTERS}0-9₀-₉_]*")
_KEYWORDS = """
    as at by cofix else end exists exists2 fix for forall fun if in is lazymatch let match mod
    multimatch of return then using where with CoFixpoint Definition Eval Fixpoint Hypothesis IF
    Inline Parameter Prop SProp Set Theorem Type Variable
"""
_STATEMENT_WORDS = """
    R True F X Y sqrt Rabs Rmax Rmin root odd_root F_has_a_value saddle_point global_minimiser
    global_maximiser is_listed statement value weight NoDup
"""
_TAKEN = frozenset((_KEYWORDS + _STATEMENT_WORDS).split())
# Whoever audits a proof searches its file for these.
_ALARMING = re.compile(r"\b(Admitted|admit|Axiom|Unset)\b")


def identifiers(names: Sequence[str]) -> list[str]:
    """Return an identifier for each variable, which is its name wherever that is safe.

    No name has a prime. So two primes mark a name that had to change, and one is left for the
    statement, which derives x' and x'1 from x.
    """

    def identifier(number: int, name: str) -> str:
        if not _PLAIN.fullmatch(name) or _ALARMING.fullmatch(name):
            return f"v''{number}"
        return f"{name}''" if name in _TAKEN else name

    return [identifier(number, name) for number, name in enumerate(names, 1)]


def quoted(text: str) -> str:
    """Return text in quotes that can stand in a comment, and can neither end it nor open one."""
    harmless = re.sub(r'["*]', _escape, escaped(text))
    return f'"{_ALARMING.sub(_escape, harmless)}"'


def _escape(match: re.Match[str]) -> str:
    return f"\\x{ord(match[0][0]):02x}{match[0][1:]}"
