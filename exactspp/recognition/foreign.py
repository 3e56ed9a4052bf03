"""The order of one of our numbers and one of Python's, NumPy's, mpmath's or SymPy's."""

from functools import partial, reduce
from numbers import Rational
from operator import add, mul
from typing import Any

from flint import acb, arb, fmpq, fmpq_poly, fmpz, fmpz_poly

from exactspp.algebra.univariate import as_scalar
from exactspp.model.constants import Constants, Interval
from exactspp.model.digits import Number, ends_of
from exactspp.model.errors import LimitError
from exactspp.model.precision import LOCK, precision, rising
from exactspp.recognition.order import FEW_DIGITS, apart, apart_at_last, as_number, compare

_OPERATORS: dict[str, Any] = {"Add": add, "Mul": mul, "Pow": pow}
# Arb has a method of each name, with SymPy's branch.
_FUNCTIONS = {"exp", "log", "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh"}
_MOST_BITS = 1 << 16


def compare_with(number: Number, other: Any) -> float | None:
    """Return a float with the sign of number - other, or None if the other is no real number.

    A float counts as the binary fraction that it is. Raise `LimitError` if the sign is not decided.
    """
    if isinstance(other, Number):
        return compare(number, other)
    if hasattr(type(other), "is_Relational") and not getattr(other, "is_Number", False):
        is_number = getattr(other, "is_number", False) and other.is_extended_real is not False
        return _compare_with_formula(number, other) if is_number else None
    if (value := _value(other)) is None:
        return None
    return -value if isinstance(value, float) else compare(number, as_number(value))


def _value(other: Any) -> fmpq | float | None:
    """Return a finite number exactly, and an infinity or NaN as a float."""
    if isinstance(other, Rational | fmpq | fmpz):
        return fmpq(int(other.numerator), int(other.denominator))
    if hasattr(other, "_mpf_"):
        negative, mantissa, twos, _ = map(int, other._mpf_)
        if mantissa == 0 and twos:
            return float(other)
        return (-mantissa if negative else mantissa) * fmpq(2) ** twos
    if not hasattr(other, "as_integer_ratio"):
        return None
    try:
        return fmpq(*map(int, other.as_integer_ratio()))
    except (OverflowError, ValueError):
        return float(other)


def _compare_with_formula(number: Number, formula: Any) -> int:
    import sympy

    formula = formula.xreplace({f: sympy.Rational(f) for f in formula.atoms(sympy.Float)})
    digits = partial(_ends, formula)
    if order := apart(number.ends, digits, FEW_DIGITS):
        return order
    try:
        minimal = sympy.minimal_polynomial(formula, polys=True)
    except (sympy.polys.polyerrors.NotAlgebraic, NotImplementedError):
        return apart_at_last(number.ends, digits)
    return compare(number, _root(_whole(minimal), formula))


def _root(minimal: fmpz_poly, formula: Any) -> Number:
    """Return the root of an irreducible polynomial that the formula is known to be one of."""
    if minimal.degree() == 1:
        return as_number(fmpq(-minimal[0], minimal[1]))
    equation = as_scalar(fmpq_poly(minimal), 0)
    for bits in rising(128, _MOST_BITS):
        with LOCK, precision(bits):
            ball = _ball(formula)
            near = [z for z, _ in minimal.complex_roots() if z.overlaps(ball)]
        if len(near) == 1 and near[0].imag.is_zero():
            low, high = ends_of(near[0].real)
            margin = fmpq(2) ** -(bits // 2)
            field = Constants(0, (equation,), ((low - margin, high + margin),))
            if field.is_isolated():
                return Number(field, field.ring.gen(0))
    raise _unknown()


def _ends(formula: Any, digits: int) -> Interval:
    for bits in rising(4 * digits + 64, _MOST_BITS):
        with LOCK, precision(bits):
            ball = _ball(formula)
        if ball.imag.contains(0) and ball.real.rel_one_accuracy_bits() > 4 * digits:
            return ends_of(ball.real)
    raise _unknown()


def _ball(formula: Any) -> acb:
    """Enclose a SymPy number at the present precision. SymPy's own digits are not rigorous."""
    kind = type(formula).__name__
    if formula.is_Rational:
        return acb(fmpq(int(formula.p), int(formula.q)))
    if kind in ("Pi", "Exp1", "ImaginaryUnit"):
        return {"Pi": acb(arb.pi()), "Exp1": acb(1).exp(), "ImaginaryUnit": acb(0, 1)}[kind]
    if kind == "ComplexRootOf" and formula.is_real:  # the real roots come first, in rising order
        roots = (z for z, _ in _whole(formula.poly).complex_roots() if z.imag.is_zero())
        return sorted(roots, key=lambda z: z.real.mid())[formula.index]
    if kind in ("GoldenRatio", "TribonacciConstant", "AlgebraicNumber"):
        return _ball(formula.as_expr().expand(func=True))
    if kind not in {*_OPERATORS, "Abs", *_FUNCTIONS}:
        raise _unknown()
    parts = list(map(_ball, formula.args))
    if kind in _OPERATORS:
        return reduce(_OPERATORS[kind], parts)
    return acb(abs(parts[0])) if kind == "Abs" else getattr(parts[0], kind)()


def _whole(poly: Any) -> fmpz_poly:
    return fmpq_poly([fmpq(int(c.p), int(c.q)) for c in reversed(poly.all_coeffs())]).numer()


def _unknown() -> LimitError:
    return LimitError(
        "this comparison cannot be decided, since the SymPy number has no rigorous real enclosure "
        "here. Compare with a rational near it, or use float() on both."
    )
