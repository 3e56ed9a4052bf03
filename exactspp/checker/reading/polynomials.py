"""Polynomials in the names that are in scope at one place of a certificate."""

import re
from collections.abc import Collection
from typing import Any, NamedTuple

from exactspp.checker.errors import InvalidCertificate, require
from exactspp.checker.reading.values import each, rational
from exactspp.model import limits
from exactspp.model.budget import Budget
from exactspp.model.costs import OBJECT_BITS, admit, measure, width
from exactspp.model.names import constant_names, definition_names
from exactspp.model.polynomials import Monomial, Poly, from_terms, ring

_POWER = re.compile(r"([^*^]+)(?:\^([1-9][0-9]{0,5}))?")
_NAME_BYTES = 200


class Scope(NamedTuple):
    """What all the records of a certificate share."""

    version: int
    variables: tuple[str, ...]
    definitions: int  # how many there are
    memory: Budget


class PolynomialReader:
    """Reads the polynomials that lie in one ring."""

    def __init__(self, scope: Scope, replies: int = 0, constants: int = 0) -> None:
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

    def polys(self, data: Any) -> tuple[Poly, ...]:
        return each(self.poly, data)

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
            return self._ring.constant(rational(data))
        monomials = self.monomials(data)
        values = [rational(value) for value in data.values()]
        size = measure(values, max(map(len, monomials), default=0), limits.NUMBER_BITS)
        self._memory.spend(admit(self._ring, size.length, size.degree, size.bits))
        return from_terms(self._ring, zip(monomials, values, strict=True))

    def monomials(self, keys: Collection[str]) -> list[Monomial]:
        """Return the factors of each key of a polynomial, in the order in which they stand."""
        # A monomial takes up to a hundred times the memory of its text, so look first.
        admit(self._ring, len(keys), 0, OBJECT_BITS)
        monomials = []
        for key in keys:
            monomials.append(self._monomial(key))
            self._memory.spend(8 * len(monomials[-1]))
        return monomials

    def _monomial(self, text: str) -> Monomial:
        monomial: list[int] = []
        for factor in text.split("*", limits.DEGREE) if text != "1" else ():
            match = _POWER.fullmatch(factor)
            if match is None or match[1] not in self._numbers:
                raise InvalidCertificate(f"{text[:40]!r} is not a monomial in the declared names")
            monomial += [self._numbers[match[1]]] * int(match[2] or 1)
            require(len(monomial) <= limits.DEGREE, f"a degree is above {limits.DEGREE}")
        return tuple(monomial)
