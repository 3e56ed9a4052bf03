"""`Real`, the one kind of number that results hold."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from exactspp.model.caching import cached_property
from exactspp.model.constants import Interval
from exactspp.model.digits import Number, interval_text
from exactspp.model.errors import LimitError
from exactspp.model.polynomials import fraction

if TYPE_CHECKING:
    from exactspp.recognition.closed_forms import ClosedForm


def _comparison(relation: Callable[[float, int], bool]) -> Callable[[Any, object], bool]:
    def method(self: Real, other: object) -> bool:
        from exactspp.recognition.foreign import compare_with

        order = 0 if other is self else compare_with(self, other)
        return NotImplemented if order is None else relation(order, 0)

    return method


def _refusal(self: Real, other: object) -> Any:
    if hasattr(type(other), "is_Relational"):
        return NotImplemented  # SymPy goes on with the exact form
    raise TypeError(
        "a Real has no arithmetic. Compute with r.exact() in SymPy, with r.digits(50) in mpmath, "
        "or with float(r)."
    )


class Real(Number):
    """An exactly determined real number. All of its digits are rigorous.

    It compares exactly with other numbers, and raises `LimitError` where that cannot be decided.
    To compute with it, take `exact()`, `digits(n)` or `float()`.

    >>> root = spp.solve(spp.Problem("x^3 - 6*x", spp.box("x", 0, 2))).points[0].x[0]
    >>> root.exact(), f"{root:.25f}", round(root, 3)
    (sqrt(2), '1.4142135623730950488016887', 1.414)
    >>> 1 < root < 1.5, root == 2**0.5
    (True, False)
    """

    def interval(self, digits: int = 30) -> tuple[Fraction, Fraction]:
        """Return rationals that enclose the number and agree to `digits` significant digits."""
        low, high = self._enclosure(digits)
        return fraction(low), fraction(high)

    def decimal(self, digits: int) -> str:
        """Return `digits` significant digits as text, off by at most one unit in the last.

        A number that no exact form and no amount of refinement tells from zero reads like
        `0e-900`: its absolute value is below 10^-900.
        """
        return interval_text(*self._enclosure(digits), operator.index(digits))

    def digits(self, count: int) -> Any:
        """Return an `mpmath.mpf` that is correct to `count` significant digits.

        Raise `LimitError` for a number that cannot be told from zero, and so has no known digit.
        """
        import mpmath

        low, high = self._enclosure(count)
        if low <= 0 <= high and low < high:
            raise LimitError(
                f"this number is {interval_text(low, high, 1)}, but is not proved to be zero, so "
                "it has no known digit. Ask for more digits, or use interval() or float()."
            )
        middle = (low + high) / 2
        return mpmath.fdiv(int(middle.p), int(middle.q), dps=operator.index(count) + 3)

    def exact(self) -> Any:
        """Return a SymPy rational, radical or `CRootOf`, or None if the degree is out of reach."""
        return None if self._form is None else self._form.as_sympy()

    def __float__(self) -> float:
        low, high = self._enclosure(18)
        return 0.0 if low <= 0 <= high else float(fraction((low + high) / 2))

    def __floor__(self) -> int:
        from exactspp.recognition.order import floor

        return int(floor(self))

    def __ceil__(self) -> int:
        return -math.floor(-self)

    def __int__(self) -> int:
        return 0 if -1 < self < 1 else math.floor(self) if self > 0 else math.ceil(self)

    __trunc__ = __int__

    def __round__(self, places: int | None = None) -> int | float | Decimal:
        """Round half to even. With places, give a float, or a `Decimal` if a float is too short."""
        from exactspp.recognition.order import nearest

        if places is None:
            return int(nearest(self))
        place = -operator.index(places)
        rounded = Decimal(f"{nearest(self, place)}e{place}")
        return float(rounded) if Decimal(repr(float(rounded))) == rounded else rounded

    def __format__(self, specification: str) -> str:
        from exactspp.recognition.formatting import formatted

        return formatted(self, specification)

    __eq__, __ne__ = _comparison(operator.eq), _comparison(operator.ne)
    __lt__, __le__ = _comparison(operator.lt), _comparison(operator.le)
    __gt__, __ge__ = _comparison(operator.gt), _comparison(operator.ge)

    def __bool__(self) -> bool:
        return self != 0

    def __hash__(self) -> int:
        """Where two numbers are found equal, both have the same exact form or neither has one."""
        if self._form is None:
            return hash(float(self))
        if len(minimal := self._form.minimal) == 2:
            return hash(Fraction(-int(minimal[0]), int(minimal[1])))
        return hash(self.exact())

    def __pos__(self) -> Real:
        return self

    def __neg__(self) -> Real:
        return Real(self.constants, -self.scalar)

    def __abs__(self) -> Real:
        return -self if self < 0 else self

    __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = _refusal
    __truediv__ = __rtruediv__ = __pow__ = __rpow__ = _refusal
    __floordiv__ = __rfloordiv__ = __mod__ = __rmod__ = _refusal

    def _sympy_(self) -> Any:
        from exactspp.public.no_exact_form import NoExactForm

        if (exact := self.exact()) is None:
            raise NoExactForm
        return exact

    def __str__(self) -> str:
        """Where digits cannot settle the first figures, as of 0 or 2, an exact form may."""
        text = super().__str__()
        is_unsettled = "+/-" in text or not text.strip("0.")
        if is_unsettled and self._form is not None and len(self._form.minimal) == 2:
            return self._form.as_text()
        return text

    def __repr__(self) -> str:
        return f"Real({self})"

    def __getstate__(self) -> dict[str, Any]:
        return {"_constants": self.constants, "_scalar": self.scalar}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.constants, self.scalar = state["_constants"], state["_scalar"]

    def _enclosure(self, digits: int) -> Interval:
        from exactspp.inputs.digits import require_digits
        from exactspp.recognition.closed_forms import enclosure

        require_digits(digits)
        return enclosure(self, operator.index(digits))

    @cached_property
    def _form(self) -> ClosedForm | None:
        from exactspp.recognition.closed_forms import exact_form

        return exact_form(self)
