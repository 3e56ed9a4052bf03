"""Numbers as spreadsheets show them. One decimal mark holds for a whole file."""

import re
from collections.abc import Iterator, Mapping

from flint import fmpq

from exactspp.inputs.games.payoffs import Pair, number_reader
from exactspp.inputs.messages import at, quoted
from exactspp.inputs.numbers import NUMERAL
from exactspp.model.errors import InputError

_PLAIN = str.maketrans(
    dict.fromkeys("−–‐‑‒－", "-")
    | dict.fromkeys("\u00a0\u2007\u2009\u202f", " ")
    | {"’": "'", "⁄": "/"}
    | {chr(ord(c) + 0xFEE0): c for c in "0123456789+.,/%"}  # the wide forms of East Asia
)
_CURRENCY = re.compile(r"[$€£¥₹₽₩]")


def _pattern(mark: str, other: str) -> re.Pattern[str]:
    grouped = rf"[1-9][0-9]{{0,2}}(?P<gap>[{other} '])[0-9]{{3}}(?:(?P=gap)[0-9]{{3}})*+"
    fraction = rf"[{mark}][0-9]{'*' if mark == '.' else '+'}+"
    return re.compile(
        r"(?P<sign>[-+]?) *+(?P<whole>[0-9]++ ++(?=[0-9]++/))?"
        rf"(?P<digits>(?:{grouped}|[0-9]++)(?:{fraction})?|[{mark}][0-9]++)"
        r"(?P<rest>[eE][-+]?[0-9]++| *+/ *+[0-9]++)? *+(?P<percent>%?)"
    )


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_HALF = rf" *+([-+]?{NUMERAL}(?:/[0-9]++)?) *+"
_PAIR = re.compile(rf"[(\[]?{_HALF}[,;]{_HALF}[)\]]?")
_MISSING = re.compile(r"N/?A|n/a|[-+]?(?:NaN|nan|[iI]nf|∞)|#[A-Z/0]++[!?]|#N/A|##++|-|\?")
_DATE = re.compile(r"[0-9]{1,4}([-/.])[0-9]{1,2}\1[0-9]{1,4}|[0-9]{1,2}(?:-|\. ?)[A-Z][a-zä]{2}")
_HALF_A_PAIR = re.compile(rf"\({_HALF}|{_HALF}\)")


class Stored(str):
    """A number that a workbook holds as such, so that a point in it is surely a decimal mark."""


def is_number(cell: str) -> bool:
    """Return whether the cell is a number with one of the two decimal marks."""
    return any(_match(cell, mark) for mark in _PATTERNS)


def is_value(cell: str) -> bool:
    """Return whether the cell is meant as a payoff, be it a faulty one, and not as a label."""
    faulty = (_PAIR, _MISSING, _DATE, _HALF_A_PAIR)
    return is_number(cell) or any(kind.fullmatch(cell.translate(_PLAIN)) for kind in faulty)


def read_pairs(places: Mapping[str, str], delimiter: str) -> dict[str, Pair] | None:
    """Return both payoffs of each cell, if all the cells are pairs such as (1, -1).

    `places` tells where each text first stands.
    """
    number, pairs = number_reader(), {}
    if not all(_PAIR.fullmatch(cell.translate(_PLAIN)) for cell in places):
        return None
    for cell, place in places.items():
        with at(place):
            first, second = _PAIR.findall(cell.translate(_PLAIN))[0]
            pairs[cell] = number(first), number(second)
    if not all(is_number(cell) and cell[0] != "(" for cell in places):
        return pairs
    has_one_sum = len(set(map(sum, pairs.values()))) == 1
    has_idle_zero = delimiter == "," and any(cell.endswith(",0") for cell in places)
    if len(pairs) > 1 and (has_one_sum or has_idle_zero):
        cell, place = next(iter(places.items()))
        raise InputError(
            f"{place}: {quoted(cell)} can be a decimal or the payoffs of two players, and so can "
            f"every cell. Write {cell.replace(',', '.')} or ({cell}) throughout."
        )
    return None


def pair_doubts(places: Mapping[str, str]) -> Iterator[str]:
    """Yield a doubt if all the decimals could be pairs, as those of the prisoner's dilemma are."""
    if all(_PAIR.fullmatch(c.translate(_PLAIN)) and not re.search(",0[0-9]", c) for c in places):
        cell, place = next(iter(places.items()))
        yield (
            f"{place}: {quoted(cell)} was read as a decimal, but it and every other cell could be "
            f"the payoffs of two players. Write {cell.replace(',', '.')} or ({cell}) throughout."
        )


def read_numbers(places: Mapping[str, str], mark: str) -> dict[str, fmpq]:
    """Return the value of each cell. `places` tells where each text first stands."""
    number, values = number_reader(), {}
    currency = None
    for cell, place in places.items():
        with at(place):
            if not (match := _match(cell, mark)):
                raise InputError(_fault(cell))
            for symbol in _CURRENCY.findall(cell):
                if symbol != (currency := currency or symbol):
                    raise InputError(f"{quoted(cell)} is not in {currency}. Use one currency.")
            digits = re.sub(f"[^0-9{mark}]", "", match["digits"]).replace(",", ".")
            value = number(match["sign"] + digits + (match["rest"] or ""))
            value += number(match["sign"] + match["whole"]) if match["whole"] else 0  # as in 1 1/2
            values[cell] = value / 100 if match["percent"] else value
    return values


def _match(cell: str, mark: str) -> re.Match[str] | None:
    text = _CURRENCY.sub("", cell.translate(_PLAIN), count=1).strip()
    if text.startswith("(") and text.endswith(")"):  # how accounts show a loss
        text = f"-{text[1:-1].strip()}"
    return _PATTERNS[mark].fullmatch(text)


def decimal_mark(places: Mapping[str, str], delimiter: str) -> str:
    """A number that fits only one mark settles it. Failing that, the delimiter may."""
    witnesses: dict[str, str] = {}
    doubtful = []
    for cell in places:
        if isinstance(cell, Stored) and "." in cell:
            witnesses.setdefault(".", cell)
        elif "." in cell or "," in cell:
            marks = [mark for mark in _PATTERNS if _match(cell, mark)]
            if len(marks) == 1:
                witnesses.setdefault(marks[0], cell)
            elif marks:
                doubtful.append(cell)
    if len(witnesses) == 2:
        first, second = witnesses.values()
        raise InputError(
            f"{places[second]}: {quoted(second)} has another decimal mark than {quoted(first)} "
            f"({places[first]}). Use a point throughout, or a comma throughout."
        )
    if witnesses:
        return next(iter(witnesses))
    usual = {",": ".", " ": ".", ";": ","}.get(delimiter)
    for cell in doubtful:
        is_money = usual == "." and _CURRENCY.search(cell)  # $1,000 is not one dollar
        if usual is None or not (usual in cell or is_money):
            decimal, whole = re.sub(r"[.,][0-9]{3}", r"\g<0>0", cell), re.sub("[.,]", "", cell)
            raise InputError(
                f"{places[cell]}: {quoted(cell)} can have a decimal mark or a thousands separator, "
                f"and no other number settles it. Write {quoted(decimal)} or {quoted(whole)}."
            )
    return usual or "."


def _fault(cell: str) -> str:
    plain = cell.translate(_PLAIN)
    if not cell:
        return (
            "a payoff is missing. Write 0 if it is zero, and delete what is not part of the game."
        )
    if _PAIR.fullmatch(plain) or _HALF_A_PAIR.fullmatch(plain):
        return (
            f"{quoted(cell)} looks like a pair of payoffs, or part of one. Give only the row "
            'player\'s payoffs, or a pair in quotation marks in every cell, such as "(1, -1)".'
        )
    if _DATE.fullmatch(plain):
        return (
            f"{quoted(cell)} is a date, which a spreadsheet makes of input such as 1/3. "
            "Format the cells as text, and enter the payoff again. If it is a label, use --labels."
        )
    return (
        f"{quoted(cell)} is not a number. Write a payoff like 3, -0.25, 1e-6, 1/3 or 5%. "
        "Labels belong above and to the left of the payoffs, and notes nowhere."
    )
