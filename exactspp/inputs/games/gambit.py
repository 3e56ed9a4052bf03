"""Gambit's strategic games (.nfg), with payoffs or with outcomes.

file       = "NFG", "1", ("R" | "D"), title, "{", text+, "}", strategies, [comment], body
strategies = "{", (count | "{", text+, "}")+, "}"
body       = payoff* | "{", ("{", text, payoff+, "}")*, "}", outcome number*
"""

import re
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from typing import NoReturn

from flint import fmpq

from exactspp.inputs.games.payoffs import (
    Game,
    Pair,
    first_payoffs,
    number_reader,
    require_few_payoffs,
    require_size,
    surely_nonzero,
)
from exactspp.inputs.messages import quoted, reworded
from exactspp.model import limits
from exactspp.model.errors import InputError

_TOKEN = re.compile(
    r'[\s,]*+(?:(?P<text>"(?:[^"\\]++|\\.)*+")|(?P<brace>[{}])|(?P<word>[^\s,{}"]++)'
    r'|(?P<quote>")|(?P<end>))',
    re.DOTALL,
)
_ESCAPE = re.compile(r'\\(["\\])')
_COUNT = re.compile(r"[0-9]{1,18}")
_MOST_REMEMBERED = 10_000  # numbers; a large game repeats a few


def read_nfg(text: str) -> Game:
    """Return the game of player 1, or raise an `InputError` that names line and cause."""
    reader = _Reader(text)
    try:
        title, rows, columns = reader.prologue()
        listed = reader.body(len(rows), len(columns))
    except InputError as error:
        raise reworded(error, f"line {reader.line}: {error}") from None

    def place(i: int, j: int) -> str:
        first, second = (quoted(s[k]) if s[k] else k + 1 for s, k in ((rows, i), (columns, j)))
        return f"strategies ({first}, {second})"

    pairs = [listed[i :: len(rows)] for i in range(len(rows))]  # player 1's changes fastest
    return Game(first_payoffs(pairs, place), rows, columns, title or None)


class _Reader:
    def __init__(self, text: str) -> None:
        self._text, self._tokens = text.rstrip("\x1a \n"), _TOKEN.finditer(text.rstrip("\x1a \n"))
        self._number = lru_cache(_MOST_REMEMBERED)(number_reader())
        self._advance()

    @property
    def line(self) -> int:
        return self._text.count("\n", 0, self._start) + 1

    def prologue(self) -> tuple[str, list[str], list[str]]:
        """Return the title and each player's labels, which are empty where it has only a count."""
        if self._word == "EFG":
            raise InputError(
                "this is a game tree (.efg), and only strategic games are read. "
                "Export its strategic form from Gambit as an .nfg file."
            )
        for allowed in (("NFG",), ("1",), ("R", "D")):
            if self._word.upper() not in allowed:
                self._unexpected(allowed[0], " An .nfg file begins with NFG 1 R.")
            self._advance()
        title = self._label("the title")
        players = [self._label("a player's name") for _ in self._list("the players")]
        if len(players) != 2:
            raise InputError(
                f"the game is not two-player: it has {len(players)} player"
                f"{'s' * (len(players) != 1)}. Only two-player constant-sum games are saddle "
                "point problems."
            )
        strategies = [self._strategies() for _ in self._list("the strategies")]
        if len(strategies) != 2:
            raise InputError(f"there are 2 players, but strategies for {len(strategies)}")
        counts = [own if isinstance(own, int) else len(own) for own in strategies]
        require_size(*counts)
        if self._kind == "text":
            self._advance()
        rows, columns = ([""] * own if isinstance(own, int) else own for own in strategies)
        return title, rows, columns

    def body(self, height: int, width: int) -> list[Pair]:
        """Return the payoffs of each pair of strategies, in the order of the file."""
        outcomes = None
        if self._kind == "{":
            outcomes = [(fmpq(0), fmpq(0)), *(self._outcome() for _ in self._list("the outcomes"))]
        if height * width > limits.TERMS:
            require_few_payoffs(self._nonzero_ahead(outcomes))
        wanted = f"{2 * height * width:,} payoffs" if outcomes is None else "one outcome a cell"
        needs = f"A game of {height} × {width} strategies has {wanted}"
        pairs = []
        for k in range(height * width):
            if self._kind == "end":
                raise InputError(f"the file ends after {k:,} of {height * width:,} cells. {needs}.")
            pairs.append(self._chosen(outcomes) if outcomes else (self._payoff(), self._payoff()))
        if self._kind != "end":
            self._unexpected("the end", f" {needs}, and numbers have no commas in them.")
        return pairs

    def _nonzero_ahead(self, outcomes: list[Pair] | None) -> int:
        """Count player 1's payoffs that are not zero, without reading them one by one."""
        words = self._text[self._start :].replace(",", " ").split()
        if outcomes is None:
            return surely_nonzero(Counter(words[::2]))
        counts = Counter(words)
        return sum(counts[str(number)] for number, (first, _) in enumerate(outcomes) if first)

    def _strategies(self) -> int | list[str]:
        if self._kind == "{":
            return [self._label("a strategy's name") for _ in self._list("the names")]
        count = self._count("a number of strategies, or their names in braces,")
        self._advance()
        return count

    def _outcome(self) -> Pair:
        self._take("{", "the { of an outcome")
        self._label("the outcome's name")
        pair = self._payoff(), self._payoff()
        self._take("}", "the } after the two payoffs of an outcome")
        return pair

    def _chosen(self, outcomes: list[Pair]) -> Pair:
        if (number := self._count("the number of an outcome")) >= len(outcomes):
            raise InputError(f"there is no outcome {number}. The file lists {len(outcomes) - 1}.")
        self._advance()
        return outcomes[number]

    def _payoff(self) -> fmpq:
        if self._kind != "word":
            self._unexpected("a payoff")
        value = self._number(self._word)
        self._advance()
        return value

    def _count(self, wanted: str) -> int:
        if not _COUNT.fullmatch(self._word):
            self._unexpected(wanted)
        return int(self._word)

    def _label(self, wanted: str) -> str:
        return _ESCAPE.sub(r"\1", self._take("text", f"{wanted} in straight quotation marks")[1:-1])

    def _list(self, what: str) -> Iterator[None]:
        """Yield before each entry between braces."""
        self._take("{", f"the {{ before {what}")
        while self._kind != "}":
            yield
        self._advance()

    def _take(self, kind: str, wanted: str) -> str:
        if self._kind != kind:
            self._unexpected(wanted)
        word = self._word
        self._advance()
        return word

    def _advance(self) -> None:
        match = next(self._tokens)
        kind = match.lastgroup or "end"
        self._word, self._start = match[kind], match.start(kind)
        self._kind = self._word if kind == "brace" else kind

    def _unexpected(self, wanted: str, advice: str = "") -> NoReturn:
        if self._kind == "quote":
            raise InputError('a quotation mark is never closed. Inside a text, write \\".')
        if self._kind == "end":
            raise InputError(f"the file ends where {wanted} should follow.{advice}")
        found = quoted(self._word.strip('"'))
        raise InputError(f"found {found} where {wanted} belongs.{advice}")
