"""`Real`, the one kind of number that results hold."""

from __future__ import annotations

import operator
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from exactspp.model.caching import cached_property
from exactspp.model.constants import Interval
from exactspp.model.digits import Number, interval_text
from exactspp.model.errors import LimitError
from exactspp.model.polynomials import fraction

if TYPE_CHECKING:
    from exactspp.recognition.closed_forms import ClosedForm


class Real(Number):
    """An exactly determined real number. All of its digits are rigorous."""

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
