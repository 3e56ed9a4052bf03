"""The symbols of one problem: its variables, and letters of ours that are none of those."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby

from flint import fmpq

from exactspp.algebra.monomials import coefficients, degree_in
from exactspp.inputs.numbers import to_rational
from exactspp.model.constants import Constants
from exactspp.model.digits import Number, decimal_text, exponent_of
from exactspp.model.polynomials import Monomial, Poly, terms
from exactspp.model.statement import Side, Statement
from exactspp.recognition.closed_forms import rounded_text
from exactspp.recognition.order import as_number
from exactspp.reports.appendix import Appendix
from exactspp.reports.formats.document import Block, Text, counted, say, words
from exactspp.reports.formats.formulas import (
    DOTS,
    PRIME,
    Atom,
    Formula,
    Quotient,
    Script,
    added,
    decimal,
    dotted,
    formula,
    joined,
    point,
    rational,
    width,
)
from exactspp.reports.numbers import is_all_of, trimmed

_INDEXED = re.compile(r"([^\W\d_]+)_?([0-9]+(?:_[0-9]+)*)")
_MOST_TERMS = 60  # of a polynomial in a proof that is shown
_WIDEST = 360
_WIDEST_SCALAR = 40
_WIDEST_FRACTION = 6
_WIDEST_DECIMAL = 10
_SOME_DIGITS = 6
LEVEL_DIGITS = 12
_APPENDIX_ROOM = 8
_DEFINITIONS = "trχ"
_CHANGES = "eΔϵ"  # of their values


@dataclass(frozen=True)
class Notation:
    problem: Statement
    symbols: tuple[Formula, ...]  # for the variables, the definitions, their copies, the constants
    first: int  # the number of the first constant
    constants: Constants | None = None  # if given, long irrational coefficients are rounded
    appendix: Appendix = field(default_factory=lambda: Appendix(room=0))
    is_brief: bool = False  # whether long rationals are rounded too
    room: int = 1  # multiplies the sizes of what is shown

    @classmethod
    def of(cls, problem: Statement) -> Notation:
        names = problem.shown_names
        symbols = tuple(map(_symbol, names))
        if len(set(symbols)) < len(symbols):  # as for x1 and x_1
            symbols = tuple((Atom("name", name),) for name in names)
        plain = cls(problem, symbols, problem.width())
        return replace(plain, symbols=(*plain.symbols, *map(plain.defined, problem.numbered)))

    def abridged(
        self, title: str, write: Callable[[Notation], Iterable[Block]], lead: str = ""
    ) -> Iterator[Block]:
        """Yield the blocks in brief. If that leaves something out, the appendix gets it all."""
        yield from (brief := list(write(replace(self, is_brief=True))))
        if not self.appendix.room:
            return
        full = list(write(replace(self, is_brief=False, room=_APPENDIX_ROOM)))
        opening = [say(lead)] if lead else []
        if full != brief and (place := self.appendix.add(title, [*opening, *full])):
            yield say("{} has this in detail.", place)

    def letter(self, choices: str) -> Formula:
        """Return the first of the letters that no variable is named after."""
        taken = {name.rstrip("0123456789_") for name in self.problem.names}
        spelled = (letter + PRIME * primes for primes in (0, 1) for letter in choices)
        return (Atom("name", next(name for name in spelled if name not in taken)),)

    def indexed(self, choices: str, count: int) -> list[Formula]:
        """Return so many symbols: a bare letter if one is enough."""
        letter = self.letter(choices)
        if count == 1:
            return [letter]
        return [formula("{}_{}", letter, k + 1) for k in range(count)]

    def with_constants(self, constants: Constants) -> Notation:
        """Name the constants of a proof, and the copies of the definitions that precede them."""
        count, problem = len(constants.box), self.problem
        places = (
            divmod(k, len(problem.definitions)) for k in range(constants.first - problem.width())
        )
        copies = (self.copy(formula("{}", i + 1), formula("{}", k + 1)) for k, i in places)
        names = self.indexed("αβξ" if count == 1 else "cκζ", count)
        symbols = (*self.symbols[: problem.width()], *copies, *names)
        return replace(self, symbols=symbols, first=constants.first, constants=constants)

    def copy(self, definition: Formula, reply: Formula) -> Formula:
        """Return the symbol for a definition's value against a reply, given their indices."""
        return formula("{}_[{},{}]", self.letter(_DEFINITIONS), definition, reply)

    def defined(self, variable: int) -> Formula:
        """Return the name of a definition or a copy, also where its symbol is a displacement."""
        if variable >= self.problem.width():
            return self.symbols[variable]
        return formula("{}_{}", self.letter(_DEFINITIONS), variable - self.problem.size + 1)

    def general(self) -> tuple[Formula, Formula]:
        """Return the symbols for any one definition, and for a change of its value."""
        return formula("{}_i", self.letter(_DEFINITIONS)), formula("{}_i", self.letter(_CHANGES))

    def displaced(self, side: Side) -> Notation:
        """Let the player's variables and the definitions stand for displacements."""
        symbols, letter = list(self.symbols), self.letter(_CHANGES)
        symbols[side.variables.start : side.variables.stop] = self.indexed(
            "dδε", len(side.variables)
        )
        for number, i in enumerate(self.problem.numbered, 1):
            symbols[i] = formula("{}_{}", letter, number)
        return replace(self, symbols=tuple(symbols))

    def variables(self, side: Side) -> Formula:
        return point(self.symbols[i] for i in side.variables)

    def objective(self, side: Side, own: Formula, other: Formula) -> Formula:
        """Return F at this player's move and the other's."""
        moves, alone = (own, other)[:: side.sign], self.problem.lone_player
        return formula("F({})", moves[alone.index]) if alone else formula("F({}, {})", *moves)

    def polynomial(self, poly: Poly) -> Formula:
        """Return the polynomial, with the constants gathered into coefficients."""
        groups = coefficients(poly, self.first)
        parts = []
        for monomial in sorted(groups, key=lambda m: (-len(m), m)):
            inner = terms(groups[monomial])
            scalar = added(self.term(m, c) for m, c in inner)
            factor = self.term(monomial, fmpq(1)) if monomial else ()
            is_long = width(scalar) > _WIDEST_SCALAR or DOTS in scalar
            if self.constants and inner[0][0] and is_long:
                near = rounded_text(Number(self.constants, groups[monomial]), 3 * _SOME_DIGITS)
                parts.append(_begun(to_rational(near), _SOME_DIGITS) + factor)
            elif len(inner) == 1 or not monomial:
                parts += [self.term(m + monomial, c) for m, c in inner]
            else:
                parts.append(formula("({}){}", scalar, factor))
        return added(parts)

    def number(self, value: fmpq, digits: int = _SOME_DIGITS) -> Formula:
        return brief(value, digits) if self.is_brief else rational(value)

    def term(self, monomial: Monomial, coefficient: fmpq) -> Formula:
        if not monomial:
            return self.number(coefficient)
        is_unit = abs(coefficient) == 1
        row = formula("-" * (coefficient < 0)) if is_unit else self.number(coefficient)
        was_word = None
        for i, run in groupby(monomial):
            power = len(list(run))
            # Without a dot, `rate` times `a` would read as one name.
            (symbol,) = self.symbols[i]
            is_word = width((symbol.base if isinstance(symbol, Script) else symbol,)) > 1
            row += formula("·") if was_word is not None and (is_word or was_word) else ()
            row += self.symbols[i] if power == 1 else formula("{}^{}", self.symbols[i], power)
            was_word = is_word
        return row

    def short(self, poly: Poly, widest: int = _WIDEST) -> Formula | None:
        """Return the polynomial, unless it is too long to be worth reading."""
        if len(poly) > 40 * _MOST_TERMS:
            return None
        if len(coefficients(poly, self.first)) > _MOST_TERMS * self.room:
            return None
        shown = self.polynomial(poly)
        return shown if width(shown) <= widest else None

    def short_point(self, coordinates: Sequence[Poly], widest: int = _WIDEST) -> Formula | None:
        shown = [self.short(p, widest) for p in coordinates]
        return point(p for p in shown if p) if all(shown) else None

    def definition(self, name: Formula, poly: Poly, relation: Formula = ()) -> Text:
        """Return `name = poly`, or the size of a long polynomial, with a relation such as ≥ 0."""
        if shown := self.short(poly, _WIDEST * self.room):
            return words("${} = {} {}$", name, shown, relation)
        return words("${} {}$, {}", name, relation, self.outline(poly))

    def outline(self, poly: Poly) -> str:
        degree = degree_in(poly, range(self.first))
        if degree == 0:
            return "a number too long to show"
        count = len(coefficients(poly, self.first))
        return f"a polynomial of degree {degree} with {counted(count, 'term')}"


def approx_scalar(constants: Constants, scalar: Poly, digits: int = _SOME_DIGITS) -> Formula:
    """Return a few digits of a scalar."""
    return decimal(rounded_text(Number(constants, scalar), digits))


def move(side: Side) -> Formula:
    """Return the player's vector, x or y."""
    return formula(side.letter)


def best_move(side: Side) -> Formula:
    return formula(f"{side.letter}^*")


def domain(side: Side) -> Formula:
    """Return the player's set, X or Y."""
    return formula(side.letter.upper())


def whole_domain(problem: Statement) -> Formula:
    """Return X × Y, or the set of a lone player."""
    return domain(problem.lone_player) if problem.lone_player else formula("X × Y")


def _symbol(name: str) -> Formula:
    if match := _INDEXED.fullmatch(name):
        index = joined(",", ((Atom("number", part),) for part in match[2].split("_")))
        return formula("{}_{}", (Atom("name", match[1]),), index)
    return (Atom("name", name),)


def brief(value: fmpq, digits: int = LEVEL_DIGITS) -> Formula:
    """Return a rational exactly if it is short, and else its first digits."""
    exact = rational(abs(value))
    if width(exact) <= (_WIDEST_FRACTION if isinstance(exact[0], Quotient) else _WIDEST_DECIMAL):
        return rational(value)
    text = decimal_text(value, digits)
    return decimal(trimmed(text)) if is_all_of(as_number(value), text) else _begun(value, digits)


def _begun(value: fmpq, digits: int) -> Formula:
    """Return the first digits, not rounded, and dots."""
    unit = fmpq(10) ** (exponent_of(value) + 1 - digits)
    return dotted(decimal_text((value / unit).trunc() * unit, digits))


def with_decimals(shown: Formula, values: Sequence[fmpq]) -> Formula:
    """Return a rational number or point, and if it has fractions, also its decimals."""
    if not any(isinstance(node, Quotient) for node in shown):
        return shown
    texts = [decimal_text(value, _SOME_DIGITS) for value in values]
    sign = "≈="[all(is_all_of(as_number(v), text) for v, text in zip(values, texts, strict=True))]
    return formula(f"{{}} {sign} {{}}", shown, point(decimal(trimmed(text)) for text in texts))
