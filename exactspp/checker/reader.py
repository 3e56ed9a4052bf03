"""Untrusted JSON text to a problem and a proof. Anything unexpected is refused, never skipped."""

import json
import re
from collections.abc import Callable
from typing import Any, TypeVar

from flint import fmpq, fmpz

from exactspp.checker import proofs
from exactspp.checker.errors import InvalidCertificate, require, within
from exactspp.model import limits
from exactspp.model.budget import Budget
from exactspp.model.constants import Constants, Interval
from exactspp.model.costs import OBJECT_BITS, admit, measure, width
from exactspp.model.names import constant_names, is_name, short_label
from exactspp.model.polynomials import Monomial, Poly, from_terms, ring, variables_of
from exactspp.model.statement import Side, Statement

FORMAT = "exactspp-certificate"
VERSION = 1

T = TypeVar("T")
_RATIONAL = re.compile(r"(-?[0-9]+)(?:/([1-9][0-9]*))?")
_POWER = re.compile(r"([^*^]+)(?:\^([1-9][0-9]{0,5}))?")
_INTEGER_DIGITS = 18
_NAME_BYTES = 200


def read(text: str) -> tuple[Statement, proofs.Proof]:
    """Return what the text holds, unchecked, or raise `InvalidCertificate`."""
    require(
        len(text) <= limits.CERTIFICATE_BYTES,
        f"the text has over {limits.CERTIFICATE_BYTES:,} characters",
    )
    require(
        sum(map(text.count, ",:[{")) <= limits.CERTIFICATE_MARKS,
        f"the text has over {limits.CERTIFICATE_MARKS:,} commas, colons and opening brackets",
    )
    try:
        document = json.loads(text, object_pairs_hook=_without_repeats, parse_int=_integer)
    except (ValueError, RecursionError) as error:
        raise InvalidCertificate(f"this is not valid JSON: {error}") from None
    require(
        isinstance(document, dict) and document.get("format") == FORMAT,
        "this is not an exactspp certificate",
    )
    version = document.get("version")
    require(
        type(version) is int and version >= 1,
        "the format version is not a whole number from 1 up, written without quotes",
    )
    require(
        version <= VERSION,
        f"this release reads format version {VERSION}; a newer certificate needs a newer exactspp",
    )
    _, _, statement, claim, body = _fields(document, "format version problem claim proof")
    with within("problem"):
        problem, reader = _problem(statement)
    with within("proof"):
        return problem, _proof(reader, claim, body)


def _problem(data: Any) -> tuple[Statement, "_Reader"]:
    name, objective, *players = _fields(data, "name objective minimize maximize")
    require(name is None or isinstance(name, str), "the name is not text")
    players = [_fields(player, "variables equalities inequalities") for player in players]
    x, y = (_each(_name, variables) for variables, _, _ in players)
    require(bool(x), "the minimiser has no variables")
    require(len(set(x + y)) == len(x + y), "a variable is declared twice")
    require(len(x + y) <= limits.VARIABLES, f"there are over {limits.VARIABLES:,} variables")
    memory = Budget(limits.READ_BYTES, "the polynomials could take too much memory")
    reader = _Reader(x + y, memory)

    def side(index: int, variables: range) -> Side:
        made = Side(index, variables, *map(reader.polys, players[index][1:]))
        require(
            all(i in variables for g in made.constraints for i in variables_of(g)),
            "a constraint uses the other player's variables",
        )
        return made

    sides = side(0, range(len(x))), side(1, range(len(x), len(x + y)))
    require(bool(y) or not sides[1].constraints, "there are constraints on no variables")
    return Statement(short_label(name), x + y, reader.poly(objective), sides), reader


def _proof(reader: "_Reader", claim: Any, data: Any) -> proofs.Proof:
    match claim:
        case "saddle":
            pairs = _each(reader.pair, *_fields(data, "pairs"))
            require(len(pairs) <= limits.PAIRS, f"there are over {limits.PAIRS} pairs")
            return proofs.SaddleProof(pairs)
        case "gap":
            return proofs.GapProof(_two(reader.guarantee, *_fields(data, "guarantees")))
        case "bounds":
            return proofs.BoundsProof(_each(reader.guarantee, *_fields(data, "guarantees")))
        case "empty":
            player, refutation = _fields(data, "player refutation")
            return proofs.EmptyProof(_player(player), reader.refutation(refutation))
        case "kkt":
            definition, inverses, cuts, refutation = _fields(
                data, "constants inverses cuts refutation"
            )
            constants, inner = reader.constants(definition)
            return proofs.KktProof(
                constants,
                _two(inner.matrix, inverses),
                _two(lambda replies: _each(inner.reply, replies), cuts),
                inner.refutation(refutation),
            )
        case "exclusion":
            definition, region, player, reply = _fields(data, "constants region player reply")
            constants, inner = reader.constants(definition)
            better = None if reply is None else inner.reply(reply)
            return proofs.ExclusionProof(
                _each(_interval, region), _player(player), constants, better
            )
    raise InvalidCertificate("the kind of claim is unknown")


class _Reader:
    """Reads the records that lie in one ring."""

    def __init__(self, names: tuple[str, ...], memory: Budget) -> None:
        memory.spend(_NAME_BYTES * len(names))
        self._names, self._memory = names, memory
        self._numbers = {name: i for i, name in enumerate(names)}
        self._ring = ring(len(names))
        self._known: dict[object, Poly] = {}

    def constants(self, data: Any) -> tuple[Constants, "_Reader"]:
        equations, intervals = _fields(data, "equations box")
        box = _each(_interval, intervals)
        require(len(box) <= limits.CONSTANTS, f"there are over {limits.CONSTANTS:,} constants")
        inner = _Reader((*self._names, *constant_names(len(box))), self._memory)
        return Constants(len(self._names), inner.polys(equations), box), inner

    def pair(self, data: Any) -> proofs.SaddlePair:
        definition, point, refutations = _fields(data, "constants point refutations")
        constants, inner = self.constants(definition)
        return proofs.SaddlePair(constants, inner.polys(point), _two(inner.refutation, refutations))

    def guarantee(self, data: Any) -> proofs.Guarantee:
        definition, against, level, replies, weights, refutation = _fields(
            data, "constants against level replies weights refutation"
        )
        constants, inner = self.constants(definition)
        return proofs.Guarantee(
            _player(against),
            _rational(level),
            constants,
            _each(inner.reply, replies),
            None if weights is None else _weights(weights),
            inner.refutation(refutation),
        )

    def reply(self, data: Any) -> proofs.Reply:
        coordinates, landing = _fields(data, "coordinates landing")
        return proofs.Reply(self.polys(coordinates), _each(self.refutation, landing))

    def refutation(self, data: Any, depth: int = 0) -> proofs.Refutation:
        if isinstance(data, dict) and "split" in data:
            require(depth < limits.NESTING, f"splits are nested over {limits.NESTING} deep")
            polynomial, *cases = _fields(data, "split negative nonnegative")
            return proofs.Split(
                self.poly(polynomial), *(self.refutation(c, depth + 1) for c in cases)
            )
        positive, blocks, multipliers = _fields(data, "positive blocks multipliers")
        return proofs.Identity(
            _factors(positive), _each(self.block, blocks), self.polys(multipliers)
        )

    def block(self, data: Any) -> proofs.Block:
        factors, basis, gram = _fields(data, "factors basis gram")
        return proofs.Block(_factors(factors), self.polys(basis), self.matrix(gram))

    def matrix(self, data: Any) -> proofs.Matrix:
        return _each(self.polys, data)

    def polys(self, data: Any) -> tuple[Poly, ...]:
        return _each(self.poly, data)

    def poly(self, data: Any) -> Poly:
        """Return the polynomial. Numbers and single terms tend to recur, and are built once."""
        key = (*data, *data.values()) if isinstance(data, dict) and len(data) == 1 else (data,)
        if not isinstance(key[-1], str):
            return self._poly(data)
        if key not in self._known:
            self._known[key] = self._poly(data)
        return self._known[key]

    def _poly(self, data: Any) -> Poly:
        if not isinstance(data, dict):
            self._memory.spend(OBJECT_BITS // 8 + width(self._ring))
            return self._ring.constant(_rational(data))
        # A monomial takes up to a hundred times the memory of its text, so look first.
        admit(self._ring, len(data), 0, OBJECT_BITS)
        monomials = []
        for key in data:
            monomials.append(self._monomial(key))
            self._memory.spend(8 * len(monomials[-1]))
        values = [_rational(value) for value in data.values()]
        size = measure(values, max(map(len, monomials), default=0), limits.NUMBER_BITS)
        self._memory.spend(admit(self._ring, size.length, size.degree, size.bits))
        return from_terms(self._ring, zip(monomials, values, strict=True))

    def _monomial(self, text: str) -> Monomial:
        monomial: list[int] = []
        for factor in text.split("*", limits.DEGREE) if text != "1" else ():
            match = _POWER.fullmatch(factor)
            if match is None or match[1] not in self._numbers:
                raise InvalidCertificate(f"{text[:40]!r} is not a monomial in the declared names")
            monomial += [self._numbers[match[1]]] * int(match[2] or 1)
            require(len(monomial) <= limits.DEGREE, f"a degree is above {limits.DEGREE}")
        return tuple(sorted(monomial))


def _integer(text: str) -> int:
    require(len(text) <= _INTEGER_DIGITS, "a number outside quotes is too long")
    return int(text)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    table = dict(pairs)
    require(len(table) == len(pairs), "an object repeats a key")
    return table


def _fields(data: Any, keys: str) -> list[Any]:
    require(
        isinstance(data, dict) and data.keys() == set(keys.split()),
        f"expected an object with exactly the keys: {keys}",
    )
    return [data[key] for key in keys.split()]


def _each(reader: Callable[[Any], T], data: Any) -> tuple[T, ...]:
    require(isinstance(data, list), "expected a list")
    return tuple(map(reader, data))


def _two(reader: Callable[[Any], T], data: Any) -> tuple[T, T]:
    require(isinstance(data, list) and len(data) == 2, "expected a list of two")
    return reader(data[0]), reader(data[1])


def _name(data: Any) -> str:
    require(isinstance(data, str) and is_name(data), "expected a variable's name")
    return data


def _player(data: Any) -> int:
    require(data in ("x", "y"), 'expected the player "x" or "y"')
    return "xy".index(data)


def _factors(data: Any) -> tuple[int, ...]:
    numbers = _each(lambda number: number, data)
    require(all(type(number) is int for number in numbers), "expected the numbers of facts")
    require(len(numbers) <= limits.DEGREE, f"a product has over {limits.DEGREE} factors")
    return numbers


def _weights(data: Any) -> tuple[fmpq, ...]:
    weights = _each(_rational, data)
    measure(weights, 0, limits.NUMBER_BITS)  # limits their common denominator
    return weights


def _interval(data: Any) -> Interval:
    return _two(_rational, data)


def _rational(data: Any) -> fmpq:
    match = _RATIONAL.fullmatch(data) if isinstance(data, str) else None
    if match is None:
        raise InvalidCertificate('expected a rational in quotes, such as "-3/4"')
    numerator, denominator = match.groups("1")
    if len(numerator.lstrip("-")) > limits.NUMBER_DIGITS or len(denominator) > limits.NUMBER_DIGITS:
        raise InvalidCertificate(f"a number has over {limits.NUMBER_DIGITS:,} digits")
    return fmpq(fmpz(numerator), fmpz(denominator))
