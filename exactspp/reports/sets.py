"""The part of a set that has a name: a box, an orthant, a simplex, the unit ball or sphere."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby

from flint import fmpq

from exactspp.algebra.univariate import as_univariate
from exactspp.model.polynomials import Poly, total, variables_of
from exactspp.model.statement import Side
from exactspp.reports.formats.formulas import GAP, Atom, Formula, formula, rational

SIMPLEX = "the standard simplex"

_Ends = tuple[fmpq | None, fmpq | None]
_REALS = (Atom("mark", "ℝ"),)


@dataclass(frozen=True)
class Frame:
    """A set that holds the player's, and the constraints that remain, by their numbers."""

    shown: Formula
    rest: list[int]
    name: str = ""  # of the player's whole set


def frame_of(side: Side) -> Frame:
    count, numbers = len(side.variables), range(len(side.constraints))
    ends, used = _bounds(side)
    if any(pair == (None, None) for pair in ends):
        ends, used = [(None, None)] * count, set()
    rest = [k for k in numbers if k not in used]
    factors = (_power(_interval(*pair), len(list(run))) for pair, run in groupby(ends))
    shown = next(factors) + tuple(n for f in factors for n in (*formula("×"), GAP, *f))
    name = ""
    if count > 1 and not rest and used:
        is_orthant = all(pair == (0, None) for pair in ends)
        name = "the nonnegative orthant" if is_orthant else "the box"
    elif count > 1 and len(rest) == 1:
        name = _name(side, side.constraints[rest[0]], rest[0] < len(side.equalities), set(ends))
    return Frame(shown, rest, name)


def _name(side: Side, poly: Poly, is_equality: bool, ends: set[_Ends]) -> str:
    if not poly:
        return ""
    ring, scale = poly.context(), poly.leading_coefficient()
    own = [ring.gen(i) for i in side.variables]
    if is_equality and ends == {(0, None)} and poly == scale * (total(ring, own) - 1):
        return SIMPLEX
    if ends == {(None, None)} and poly == scale * (total(ring, (v**2 for v in own)) - 1):
        return "the unit sphere" if is_equality else "the unit ball" if scale < 0 else ""
    return ""


def _bounds(side: Side) -> tuple[list[_Ends], set[int]]:
    """Return the first bounds on each variable, and the numbers of those constraints."""
    ends: dict[int, _Ends] = dict.fromkeys(side.variables, (None, None))
    used = set()
    for k, g in enumerate(side.inequalities, len(side.equalities)):
        for i, new in _interval_of(g, side):
            pairs = list(zip(ends[i], new, strict=True))
            low, high = (b if a is None else a for a, b in pairs)
            if all(None in pair for pair in pairs) and (low is None or high is None or low <= high):
                ends[i] = low, high
                used.add(k)
    return list(ends.values()), used


def _interval_of(g: Poly, side: Side) -> Iterator[tuple[int, _Ends]]:
    """Yield the variable and the ends, if g ≥ 0 is an interval with rational ones."""
    if len(g) > 3 or len(variables := variables_of(g)) != 1 or min(variables) not in side.variables:
        return
    poly = as_univariate(g)
    roots = sorted(root for root, _ in poly.roots()) if poly.degree() <= 2 else []
    if poly.degree() == 1:
        yield min(variables), (roots[0], None) if poly[1] > 0 else (None, roots[0])
    elif len(roots) == 2 and poly[2] < 0:
        yield min(variables), (roots[0], roots[1])


def _interval(low: fmpq | None, high: fmpq | None) -> Formula:
    if low is None and high is None:
        return _REALS
    left = formula("(-∞") if low is None else (Atom("mark", "["), *rational(low))
    right = formula("∞)") if high is None else (*rational(high), Atom("mark", "]"))
    return formula("{}, {}", left, right)


def _power(factor: Formula, count: int) -> Formula:
    return factor if count == 1 else formula("{}^{}", factor, count)
