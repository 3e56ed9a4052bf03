"""An exact description of a root that is known to many digits."""

from collections.abc import Collection, Sequence
from functools import reduce

from flint import fmpq

from exactspp.algebra.univariate import as_univariate
from exactspp.model.constants import Constants
from exactspp.model.polynomials import Poly, fingerprint, from_terms, ring, terms, variables_of
from exactspp.prover.identities import scalars
from exactspp.recognition.fields import FieldGuess, is_portable
from exactspp.recognition.rationals import guess_rational, interval_around

Described = tuple[Constants, list[Poly]]  # the root's coordinates as scalars


def describe(
    first: int, equations: Sequence[Poly], values: Sequence[fmpq], bits: int, exact: Collection[int]
) -> Described | None:
    """Return the root near `values` in rationals, in a number field, or by an enclosure.

    Coordinates that look rational are taken to be so, provided the equations still leave one
    isolated root for the rest. That is how a coordinate is known to be exactly 0, or on a bound.
    """
    given = {i: values[i] for i in exact}
    guesses = {i: guess_rational(value, bits - 16) for i, value in enumerate(values)}
    looks = {i: guess for i, guess in guesses.items() if guess is not None} | given
    zeros = {i: guess for i, guess in looks.items() if guess == 0} | given
    alone = {
        i for e in equations if len(e) <= 2 and len(used := variables_of(e)) == 1 for i in used
    }
    bounds = {i: looks[i] for i in alone & looks.keys()} | given
    for fixed in {len(f): f for f in (looks, zeros | bounds, bounds)}.values():
        unknown = [i for i in range(len(values)) if i not in fixed]
        rest = _without(equations, fixed, {i: first + k for k, i in enumerate(unknown)}, first)
        if found := _isolate(first, rest, [values[i] for i in unknown], bits):
            constants, solved = found[0], iter(found[1])
            return constants, [
                constants.ring.constant(fixed[i]) if i in fixed else next(solved)
                for i in range(len(values))
            ]
    return None


def _without(
    equations: Sequence[Poly], fixed: dict[int, fmpq], places: dict[int, int], first: int
) -> list[Poly]:
    """Return the distinct equations that remain, with the unknowns as constants."""
    target, distinct = ring(first + len(places)), {}
    for equation in equations:
        known = {i: fixed[i] for i in variables_of(equation) & fixed.keys()}
        pairs = terms(equation.subs(known) if known else equation)
        if moved := from_terms(target, ((tuple(places[i] for i in m), c) for m, c in pairs)):
            distinct[fingerprint(moved / moved.leading_coefficient())] = moved / abs(
                moved.leading_coefficient()
            )
    return list(distinct.values())


def _isolate(first: int, equations: list[Poly], values: list[fmpq], bits: int) -> Described | None:
    if len(equations) < len(values) or any(equation.is_constant() for equation in equations):
        return None
    if not values:
        return Constants(first), []
    if all(equation.total_degree() == 1 for equation in equations):
        return _linear(first, equations, len(values))
    if len(values) == 1:
        common = reduce(lambda a, b: a.gcd(b), map(as_univariate, equations)).numer()
        factors = [factor for factor, _ in common.factor()[1]]
        if not factors:
            return None
        modulus = min(factors, key=lambda f: abs(f(values[0])))
        alpha = as_univariate(ring(1).gen(0)) % modulus
        return FieldGuess(modulus, values[0], bits - 16, (alpha,)).confirmed(first)
    for width in (40, bits // 2, bits - 24) if len(equations) == len(values) else ():
        box = tuple(interval_around(value, width) for value in values)
        if is_portable(constants := Constants(first, tuple(equations), box)):
            return constants, list(constants.ring.gens()[first:])
    return None


def _linear(first: int, equations: list[Poly], count: int) -> Described | None:
    rationals = Constants(first)
    tables = [dict(terms(equation)) for equation in equations]
    places = [*((first + k,) for k in range(count)), ()]
    rows = [[rationals.ring.constant(table.get(m, 0)) for m in places] for table in tables]
    if len(rows) > count:
        kept, _ = scalars.pivots(scalars.approx_matrix(rationals, [row[:-1] for row in rows]))
        rows = [rows[i] for i in kept]
    if len(rows) != count:
        return None
    solution = scalars.solve(rationals, [row[:-1] for row in rows], [[-row[-1]] for row in rows])
    return (rationals, [value for (value,) in solution]) if solution else None
