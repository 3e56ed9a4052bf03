"""Algebraic numbers, typeset: as radicals, or as roots of their minimal polynomials."""

from typing import Any

from flint import fmpq, fmpq_poly

from exactspp.algebra.univariate import as_scalar
from exactspp.model.digits import Number
from exactspp.model.polynomials import terms
from exactspp.reports.formats import formulas
from exactspp.reports.formats.document import Text, words
from exactspp.reports.formats.formulas import Formula, Root, added, formula, joined
from exactspp.reports.notation import Notation
from exactspp.reports.numbers import ExactForms


def as_radicals(number: Number, forms: ExactForms) -> Formula | None:
    """Return a rational or an expression in radicals, if one is known."""
    if number.rational is not None:
        return formulas.rational(number.rational)
    form = forms.of(number)
    if form is None or (form.radicals is None and len(form.minimal) > 2):
        return None
    return _radicals(form.as_sympy())


def as_root(notation: Notation, number: Number, forms: ExactForms) -> Text | None:
    """Describe a number with no closed form as a root of its minimal polynomial, if known."""
    form = forms.of(number)
    if form is None or form.radicals is not None or len(form.minimal) == 2:
        return None
    unknown = Notation(notation.problem, (notation.letter("tzξ"),), 1)
    minimal = added(unknown.term(*t) for t in terms(as_scalar(fmpq_poly(list(form.minimal)), 0)))
    place = form.index + 1
    ending = "th" if place % 100 // 10 == 1 else {1: "st", 2: "nd", 3: "rd"}.get(place % 10, "th")
    return words("the {}smallest real root of {}", f"{place}{ending} " * (place > 1), minimal)


def _radicals(expression: Any) -> Formula:
    if expression.is_Rational:
        return formulas.rational(fmpq(int(expression.p), int(expression.q)))
    if expression.is_Add:
        return added(map(_radicals, sorted(expression.args, key=lambda a: not a.is_Rational)))
    if expression.is_Mul:
        coefficient, factors = expression.as_coeff_mul()
        shown = [formula("({})", _radicals(f)) if f.is_Add else _radicals(f) for f in factors]
        if abs(coefficient) == 1:
            return formula("-" * bool(coefficient < 0)) + joined("·", shown)
        dot = formula("" if isinstance(shown[0][0], Root) else "·")
        return _radicals(coefficient) + dot + joined("·", shown)
    base, power = expression.args
    if 2 * power == 1:
        return (Root(_radicals(base)),)
    shown_base = _radicals(base)
    template = "{}^[{}/{}]" if base.is_Integer and len(shown_base) == 1 else "({})^[{}/{}]"
    return formula(template, shown_base, int(power.p), int(power.q))
