"""Untrusted JSON text to a problem and a proof. Anything unexpected is refused, never skipped."""

import json
import re
from collections.abc import Callable
from functools import partial
from itertools import accumulate, chain
from typing import Any, NamedTuple, TypeVar

from flint import fmpq, fmpz

from exactspp.checker import proofs
from exactspp.checker.errors import InvalidCertificate, require, within
from exactspp.model import limits
from exactspp.model.budget import Budget
from exactspp.model.constants import Constants, Interval
from exactspp.model.costs import OBJECT_BITS, admit, measure, width
from exactspp.model.definitions import Definition, Operation
from exactspp.model.names import constant_names, definition_names, is_name, short_label
from exactspp.model.polynomials import Monomial, Poly, from_terms, ring, variables_of
from exactspp.model.statement import Side, Statement

FORMAT = "exactspp-certificate"
VERSION = 2  # the latest

T = TypeVar("T")
_RATIONAL = re.compile(r"(-?[0-9]+)(?:/([1-9][0-9]*))?")
_POWER = re.compile(r"([^*^]+)(?:\^([1-9][0-9]{0,5}))?")
_INTEGER_DIGITS = 18
_NAME_BYTES = 200


def read(text: str) -> tuple[Statement, proofs.Proof]:
    """Return what the text holds, unchecked, or raise `InvalidCertificate`."""
    return contents(document_in(text))


def document_in(text: str) -> Any:
    require(
        len(text) <= limits.CERTIFICATE_BYTES,
        f"the text has over {limits.CERTIFICATE_BYTES:,} characters",
    )
    require(
        sum(map(text.count, ",:[{")) <= limits.CERTIFICATE_MARKS,
        f"the text has over {limits.CERTIFICATE_MARKS:,} commas, colons and opening brackets",
    )
    try:
        return json.loads(text, object_pairs_hook=_without_repeats, parse_int=_integer)
    except (ValueError, RecursionError) as error:
        raise InvalidCertificate(f"this is not valid JSON: {error}") from None


def data_length(document: Any) -> int:
    """Return the characters of a document that has been read, without layout and problem's name."""
    nameless = document | {"problem": document["problem"] | {"name": None}}
    return len(json.dumps(nameless, ensure_ascii=False))


def contents(document: Any) -> tuple[Statement, proofs.Proof]:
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
        f"this release reads format versions up to {VERSION}; this one needs a newer exactspp",
    )
    _, _, statement, claim, body = _fields(document, "format version problem claim proof")
    with within("problem"):
        problem, reader = _problem(statement, version)
    with within("proof"):
        return problem, _proof(reader, claim, body)


def _problem(data: Any, version: int) -> tuple[Statement, "_Reader"]:
    name, objective, *players, own = _versioned(
        data, "name objective minimize maximize", "definitions", version
    )
    require(name is None or isinstance(name, str), "the name is not text")
    keys = "variables equalities inequalities"
    players = [_versioned(player, keys, "definitions", version) for player in players]
    x, y = (_each(_name, player[0]) for player in players)
    require(bool(x) or (version > 1 and bool(y)), "the minimiser has no variables")
    require(len(set(x + y)) == len(x + y), "a variable is declared twice")
    lists = [_each(_same, listed) for listed in (players[0][3], players[1][3], own)]
    ends = list(accumulate(map(len, (x, y, *lists)), initial=0))
    require(ends[-1] <= limits.VARIABLES, f"there are over {limits.VARIABLES:,} variables")
    memory = Budget(limits.READ_BYTES, "the polynomials could take too much memory")
    reader = _Reader(_Scope(version, x + y, ends[-1] - ends[2], memory))
    definitions = tuple(map(reader.definition, chain(*lists)))
    require(
        all(max(d.uses, default=-1) < i for i, d in enumerate(definitions, ends[2])),
        "a definition uses itself or a later one",
    )

    def side(index: int) -> Side:
        variables, numbers = (range(ends[k], ends[k + 1]) for k in (index, index + 2))
        equalities, inequalities = map(reader.polys, players[index][1:3])
        made = Side(index, variables, equalities, inequalities, numbers)
        used = (definitions[i - ends[2]].uses for i in numbers)
        require(
            set().union(*map(variables_of, made.constraints), *used) <= {*variables, *numbers},
            "a constraint uses the other player's variables, or a definition not of its set",
        )
        require(
            bool(variables) or not (made.constraints or numbers),
            "there are constraints on no variables",
        )
        return made

    sides, polynomial = (side(0), side(1)), reader.poly(objective)
    return Statement(short_label(name), x + y, polynomial, sides, (), definitions), reader


def _proof(reader: "_Reader", claim: Any, data: Any) -> proofs.Proof:
    match claim:
        case "saddle":
            has_covers = _has(data, "covers")
            listed, defined, *given = reader.fields(
                data, "pairs", "defined" + " covers" * has_covers
            )
            require(_count(listed) <= limits.PAIRS, f"there are over {limits.PAIRS} pairs")
            pairs = _each(reader.pair, listed)
            covers = (
                _two(lambda c: reader.cover(dict(enumerate(pairs)), c), *given) if given else None
            )
            return proofs.SaddleProof(pairs, reader.defined(defined), covers)
        case "gap":
            listed, defined = reader.fields(data, "guarantees", "defined")
            return proofs.GapProof(_two(reader.guarantee, listed), reader.defined(defined))
        case "bounds":
            listed, defined = reader.fields(data, "guarantees", "defined")
            return proofs.BoundsProof(_each(reader.guarantee, listed), reader.defined(defined))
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
            definition, region, player, reply, defined = reader.fields(
                data, "constants region player reply", "defined"
            )
            constants, inner = reader.constants(definition, replies=1)
            better = None if reply is None else inner.reply(reply)
            return proofs.ExclusionProof(
                _each(_interval, region),
                _player(player),
                constants,
                better,
                reader.defined(defined),
            )
    raise InvalidCertificate("the kind of claim is unknown")


class _Scope(NamedTuple):
    """What all the records of a certificate share."""

    version: int
    variables: tuple[str, ...]
    definitions: int  # how many there are
    memory: Budget


class _Reader:
    """Reads the records that lie in one ring."""

    def __init__(self, scope: _Scope, replies: int = 0, constants: int = 0) -> None:
        require(
            scope.definitions * replies <= limits.COPIES,
            f"there are over {limits.COPIES:,} copies of definitions",
        )
        copies = definition_names(scope.definitions, replies)
        names = (*scope.variables, *copies, *constant_names(constants))
        scope.memory.spend(_NAME_BYTES * len(names))
        self._scope, self._memory, self._first = scope, scope.memory, len(names) - constants
        self._numbers = {name: i for i, name in enumerate(names)}
        self._ring = ring(len(names))
        self._known: dict[object, Poly] = {}

    def fields(self, data: Any, keys: str, later: str) -> list[Any]:
        return _versioned(data, keys, later, self._scope.version)

    def definition(self, data: Any) -> Definition:
        is_root = isinstance(data, dict) and data.get("operation") == "root"
        name, listed, *degree = _fields(data, "operation arguments" + " degree" * is_root)
        require(name in list(Operation), "the operation of a definition is unknown")
        require(
            all(type(k) is int and 2 <= k <= limits.DEGREE for k in degree),
            f"the degree of a root is not a whole number from 2 to {limits.DEGREE}",
        )
        made = Definition(Operation(name), self.polys(listed), *degree)
        require(len(made.arguments) == made.operation.arity, "wrong number of arguments")
        return made

    def defined(self, data: Any) -> proofs.Defined:
        return _each(lambda item: None if item is None else self.refutation(item), data)

    def constants(self, data: Any, replies: int = 0) -> tuple[Constants, "_Reader"]:
        equations, intervals = _fields(data, "equations box")
        most = limits.CONSTANTS
        require(_count(intervals) <= most, f"there are over {most:,} constants")
        box = _each(_interval, intervals)
        inner = _Reader(self._scope, replies, len(box))
        return Constants(inner._first, inner.polys(equations), box), inner

    def pair(self, data: Any) -> proofs.SaddlePair:
        definition, point, refutations, values = self.fields(
            data, "constants point refutations", "values"
        )
        constants, inner = self.constants(definition)
        return proofs.SaddlePair(
            constants, inner.polys(point), _two(inner.refutation, refutations), inner.polys(values)
        )

    def cover(self, pairs: dict[int, proofs.SaddlePair], data: Any, depth: int = 0) -> proofs.Cover:
        """Each cell takes its pair out of those that are left."""
        if _has(data, "split"):
            return self._split(partial(self.cover, pairs), data, depth)
        number, replies, lines, rays, inward, confinement = _fields(
            data, "pair replies lines rays inward confinement"
        )
        require(type(number) is int and number in pairs, "a cell has no pair of its own")
        inner = _Reader(self._scope, _count(replies), len(pairs.pop(number).constants.box))
        directions = proofs.Directions(
            inner.polys(lines), inner.polys(rays), None if inward is None else inner.poly(inward)
        )
        points = _each(partial(inner.reply, depth=depth), replies)
        return proofs.Isolation(number, points, directions, inner.confinement(confinement, depth))

    def confinement(self, data: Any, depth: int) -> proofs.Confinement:
        if _has(data, "split"):
            return self._split(self.confinement, data, depth)
        if _has(data, "pins"):
            return proofs.Pins(_each(_numbers, *_fields(data, "pins")))
        if not _has(data, "sum"):
            return self.refutation(data)
        given, zeros, then = _fields(data, "sum zeros then")
        terms = None
        if given is not None:
            blocks, multipliers = _fields(given, "blocks multipliers")
            terms = _each(self.block, blocks), self.polys(multipliers)
        elements = _each(lambda zero: _two(_same, list(_numbers(zero))), zeros)
        return proofs.ZeroSum(terms, elements, self.confinement(then, self._deeper(depth)))

    def guarantee(self, data: Any) -> proofs.Guarantee:
        definition, against, level, replies, weights, refutation = _fields(
            data, "constants against level replies weights refutation"
        )
        constants, inner = self.constants(definition, _count(replies))
        return proofs.Guarantee(
            _player(against),
            _rational(level),
            constants,
            _each(inner.reply, replies),
            None if weights is None else _weights(weights),
            inner.refutation(refutation),
        )

    def reply(self, data: Any, depth: int = 0) -> proofs.Reply:
        coordinates, landing, listed = self.fields(data, "coordinates landing", "values")
        values = _each(lambda value: None if value is None else self.poly(value), listed)
        landings = _each(partial(self.refutation, depth=depth), landing)
        return proofs.Reply(self.polys(coordinates), landings, values)

    def refutation(self, data: Any, depth: int = 0) -> proofs.Refutation:
        if _has(data, "split"):
            return self._split(self.refutation, data, depth)
        positive, blocks, multipliers = _fields(data, "positive blocks multipliers")
        return proofs.Identity(
            _factors(positive), _each(self.block, blocks), self.polys(multipliers)
        )

    def _split(self, case: Callable[[Any, int], T], data: Any, depth: int) -> proofs.Split[T]:
        depth = self._deeper(depth)
        polynomial, negative, nonnegative = _fields(data, "split negative nonnegative")
        return proofs.Split(self.poly(polynomial), case(negative, depth), case(nonnegative, depth))

    def _deeper(self, depth: int) -> int:
        deepest = limits.NESTING * self._scope.version
        require(depth < deepest, f"splits are nested over {deepest} deep")
        return depth + 1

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


def _has(data: Any, key: str) -> bool:
    return isinstance(data, dict) and key in data


def _same(data: Any) -> Any:
    return data


def _versioned(data: Any, keys: str, later: str, version: int) -> list[Any]:
    """Read an object that has more keys from version 2 on. Before, an empty list stands in."""
    return _fields(data, f"{keys} {later}") if version > 1 else [*_fields(data, keys), []]


def _each(reader: Callable[[Any], T], data: Any) -> tuple[T, ...]:
    require(isinstance(data, list), "expected a list")
    return tuple(map(reader, data))


def _count(data: Any) -> int:
    return len(_each(_same, data))


def _two(reader: Callable[[Any], T], data: Any) -> tuple[T, T]:
    require(isinstance(data, list) and len(data) == 2, "expected a list of two")
    return reader(data[0]), reader(data[1])


def _name(data: Any) -> str:
    require(isinstance(data, str) and is_name(data), "expected a variable's name")
    return data


def _player(data: Any) -> int:
    require(data in ("x", "y"), 'expected the player "x" or "y"')
    return "xy".index(data)


def _numbers(data: Any) -> tuple[int, ...]:
    numbers = _each(_same, data)
    require(all(type(number) is int for number in numbers), "expected the numbers of facts")
    return numbers


def _factors(data: Any) -> tuple[int, ...]:
    numbers = _numbers(data)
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
