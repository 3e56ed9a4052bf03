"""The proof of a certificate, as the records of `checker/proofs.py`."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

from flint import fmpq

from exactspp.checker import proofs
from exactspp.checker.errors import InvalidCertificate, require, within
from exactspp.checker.reading.polynomials import PolynomialReader, Scope
from exactspp.checker.reading.values import count, each, fields, has, rational, same, two, versioned
from exactspp.model import limits
from exactspp.model.constants import Constants, Interval
from exactspp.model.costs import measure

T = TypeVar("T")


def proof_in(scope: Scope, claim: Any, data: Any) -> proofs.Proof:
    reader = _Reader(scope)
    match claim:
        case "saddle":
            has_covers = has(data, "covers")
            listed, defined, *given = reader.fields(
                data, "pairs", "defined" + " covers" * has_covers
            )
            require(count(listed) <= limits.PAIRS, f"there are over {limits.PAIRS} pairs")
            pairs = each(reader.pair, listed)
            covers = (
                two(lambda c: reader.cover(dict(enumerate(pairs)), c), *given) if given else None
            )
            return proofs.SaddleProof(pairs, reader.defined(defined), covers)
        case "gap":
            listed, defined = reader.fields(data, "guarantees", "defined")
            return proofs.GapProof(two(reader.guarantee, listed), reader.defined(defined))
        case "bounds":
            listed, defined = reader.fields(data, "guarantees", "defined")
            return proofs.BoundsProof(each(reader.guarantee, listed), reader.defined(defined))
        case "empty":
            player, refutation = fields(data, "player refutation")
            return proofs.EmptyProof(_player(player), reader.refutation(refutation))
        case "kkt":
            definition, inverses, cuts, refutation = fields(
                data, "constants inverses cuts refutation"
            )
            constants, inner = reader.constants(definition)
            return proofs.KktProof(
                constants,
                two(inner.matrix, inverses),
                two(lambda replies: each(inner.reply, replies), cuts),
                inner.refutation(refutation),
            )
        case "exclusion":
            definition, region, player, reply, defined = reader.fields(
                data, "constants region player reply", "defined"
            )
            constants, inner = reader.constants(definition, replies=1)
            better = None if reply is None else inner.reply(reply)
            return proofs.ExclusionProof(
                each(_interval, region),
                _player(player),
                constants,
                better,
                reader.defined(defined),
            )
    raise InvalidCertificate("the kind of claim is unknown")


class _Reader(PolynomialReader):
    """Reads the records that lie in one ring."""

    def fields(self, data: Any, keys: str, later: str) -> list[Any]:
        return versioned(data, keys, later, self._scope.version)

    def defined(self, data: Any) -> proofs.Defined:
        return each(lambda item: None if item is None else self.refutation(item), data)

    def constants(self, data: Any, replies: int = 0) -> tuple[Constants, "_Reader"]:
        equations, intervals = fields(data, "equations box")
        most = limits.CONSTANTS
        require(count(intervals) <= most, f"there are over {most:,} constants")
        box = each(_interval, intervals)
        inner = _Reader(self._scope, replies, len(box))
        return Constants(inner._first, inner.polys(equations), box), inner

    def pair(self, data: Any) -> proofs.SaddlePair:
        definition, point, refutations, values = self.fields(
            data, "constants point refutations", "values"
        )
        constants, inner = self.constants(definition)
        return proofs.SaddlePair(
            constants, inner.polys(point), two(inner.refutation, refutations), inner.polys(values)
        )

    def cover(self, pairs: dict[int, proofs.SaddlePair], data: Any, depth: int = 0) -> proofs.Cover:
        """Each cell takes its pair out of those that are left."""
        if has(data, "split"):
            return self._split(partial(self.cover, pairs), data, depth)
        number, replies, lines, rays, inward, confinement = fields(
            data, "pair replies lines rays inward confinement"
        )
        require(type(number) is int and number in pairs, "a cell has no pair of its own")
        inner = _Reader(self._scope, count(replies), len(pairs.pop(number).constants.box))
        directions = proofs.Directions(
            inner.polys(lines), inner.polys(rays), None if inward is None else inner.poly(inward)
        )
        points = each(partial(inner.reply, depth=depth), replies)
        return proofs.Isolation(number, points, directions, inner.confinement(confinement, depth))

    def confinement(self, data: Any, depth: int) -> proofs.Confinement:
        if has(data, "steps"):
            steps, then = self._steps(data, depth)
            return proofs.Steps(steps, self.confinement(then, depth))
        if has(data, "split"):
            return self._split(self.confinement, data, depth)
        if has(data, "pins"):
            return proofs.Pins(each(_numbers, *fields(data, "pins")))
        if not has(data, "sum"):
            return self.refutation(data)
        given, zeros, then = fields(data, "sum zeros then")
        terms = None
        if given is not None:
            blocks, multipliers = fields(given, "blocks multipliers")
            terms = each(self.block, blocks), self.polys(multipliers)
        elements = each(lambda zero: two(same, list(_numbers(zero))), zeros)
        return proofs.ZeroSum(terms, elements, self.confinement(then, self._deeper(depth)))

    def guarantee(self, data: Any) -> proofs.Guarantee:
        definition, against, level, replies, weights, refutation = fields(
            data, "constants against level replies weights refutation"
        )
        constants, inner = self.constants(definition, count(replies))
        return proofs.Guarantee(
            _player(against),
            rational(level),
            constants,
            each(inner.reply, replies),
            None if weights is None else _weights(weights),
            inner.refutation(refutation),
        )

    def reply(self, data: Any, depth: int = 0) -> proofs.Reply:
        coordinates, landing, listed = self.fields(data, "coordinates landing", "values")
        values = each(lambda value: None if value is None else self.poly(value), listed)
        landings = each(partial(self.refutation, depth=depth), landing)
        return proofs.Reply(self.polys(coordinates), landings, values)

    def refutation(self, data: Any, depth: int = 0) -> proofs.Refutation:
        if has(data, "steps"):
            steps, then = self._steps(data, depth)
            return proofs.Steps(steps, self.refutation(then, depth))
        if has(data, "split"):
            return self._split(self.refutation, data, depth)
        positive, blocks, multipliers = fields(data, "positive blocks multipliers")
        return proofs.Identity(
            _factors(positive), each(self.block, blocks), self.polys(multipliers)
        )

    def _steps(self, data: Any, depth: int) -> tuple[tuple[proofs.Step, ...], Any]:
        """Return the steps, and what follows them, which is not yet read."""
        require(self._scope.version >= 3, "a list of steps needs format version 3")
        listed, then = fields(data, "steps then")
        require(not has(then, "steps"), "a list of steps is followed by another")
        steps = []
        for number, step in enumerate(each(same, listed)):
            with within(f"step {number}"):
                steps.append(self._step(step, depth))
        return tuple(steps), then

    def _step(self, data: Any, depth: int) -> proofs.Step:
        """The kind of a step is told by a key that no other kind has."""
        for key, is_strict in (("nonnegative", False), ("positive", True)):
            if has(data, key):
                polynomial, by = fields(data, f"{key} by")
                proof = self.refutation(by, self._deeper(depth))
                return proofs.Lemma(self.poly(polynomial), is_strict, proof)
        raise InvalidCertificate("the kind of step is unknown")

    def _split(self, case: Callable[[Any, int], T], data: Any, depth: int) -> proofs.Split[T]:
        depth = self._deeper(depth)
        polynomial, negative, nonnegative = fields(data, "split negative nonnegative")
        return proofs.Split(self.poly(polynomial), case(negative, depth), case(nonnegative, depth))

    def _deeper(self, depth: int) -> int:
        deepest = limits.NESTING if self._scope.version == 1 else 2 * limits.NESTING
        require(depth < deepest, f"splits or lemmas are nested over {deepest} deep")
        return depth + 1

    def block(self, data: Any) -> proofs.Block:
        factors, basis, gram = fields(data, "factors basis gram")
        return proofs.Block(_factors(factors), self.polys(basis), self.matrix(gram))

    def matrix(self, data: Any) -> proofs.Matrix:
        return each(self.polys, data)


def _player(data: Any) -> int:
    require(data in ("x", "y"), 'expected the player "x" or "y"')
    return "xy".index(data)


def _numbers(data: Any) -> tuple[int, ...]:
    numbers = each(same, data)
    require(all(type(number) is int for number in numbers), "expected the numbers of facts")
    return numbers


def _factors(data: Any) -> tuple[int, ...]:
    numbers = _numbers(data)
    require(len(numbers) <= limits.DEGREE, f"a product has over {limits.DEGREE} factors")
    return numbers


def _weights(data: Any) -> tuple[fmpq, ...]:
    weights = each(rational, data)
    measure(weights, 0, limits.NUMBER_BITS)  # limits their common denominator
    return weights


def _interval(data: Any) -> Interval:
    return two(rational, data)
