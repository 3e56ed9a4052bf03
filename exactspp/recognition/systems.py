"""What the equations of enclosed constants say of a scalar, without a number field.

Each function gives the same number again, exactly, in fewer constants.
"""

from collections import Counter, defaultdict
from functools import lru_cache
from heapq import heappop, heappush
from itertools import chain
from math import prod

from flint import arb, fmpq

from exactspp.model.constants import Constants
from exactspp.model.polynomials import (
    Monomial,
    Poly,
    Ring,
    fingerprint,
    from_terms,
    renumbered,
    ring,
    terms,
    variables_of,
)
from exactspp.model.precision import LOCK, precision

MOST_COUPLED = 300  # constants, among which twins or a field are sought
_TWIN_BITS = 256
_STEPS_PER_TERM = 10  # of a division

_Terms = list[tuple[Monomial, fmpq]]
_Places = dict[int, tuple[int, int]]  # for each constant, its new number and a sign


def coupled_part(constants: Constants, scalar: Poly) -> tuple[Constants, Poly]:
    """Drop the constants that no chain of equations ties to the scalar: the degree may fall."""
    parts = {_components(constants)[i] for i in variables_of(scalar)}
    if not 0 < sum(map(len, parts)) < min(len(constants.box), MOST_COUPLED + 1):
        return constants, scalar
    rows = [constants.equations[j] for j in sorted(chain(*parts))]
    reached = variables_of(scalar).union(*map(variables_of, rows))
    if len(rows) != len(reached):
        return constants, scalar
    first = constants.first
    place, target = {i: k for k, i in enumerate(sorted(reached), first)}, ring(first + len(rows))
    box = tuple(constants.box[i - first] for i in place)
    part = Constants(first, tuple(renumbered(row, target, place) for row in rows), box)
    return (part, renumbered(scalar, target, place)) if part.is_isolated() else (constants, scalar)


@lru_cache(maxsize=4)
def _components(constants: Constants) -> dict[int, frozenset[int]]:
    """Return for each constant the numbers of the equations that a chain of them ties to it."""
    supports, rows_of = list(map(variables_of, constants.equations)), defaultdict(list)
    for j, support in enumerate(supports):
        for i in support:
            rows_of[i].append(j)
    found: dict[int, frozenset[int]] = {}
    for start in (i for i in rows_of if i not in found):
        reached, rows, new = {start}, set[int](), {start}
        while more := {j for i in new for j in rows_of[i]} - rows:
            rows |= more
            reached |= (new := {i for j in more for i in supports[j]} - reached)
        found |= dict.fromkeys(reached, frozenset(rows))
    return found


def without_twins(constants: Constants, scalar: Poly) -> tuple[Constants, Poly]:
    """Merge constants that are equal up to their signs, as those of a symmetric game are."""
    if len(constants.box) > MOST_COUPLED or (found := _merged(constants)) is None:
        return constants, scalar
    merged, places = found
    return merged, _moved(scalar, merged.ring, places)


@lru_cache(maxsize=64)
def _merged(constants: Constants) -> tuple[Constants, _Places] | None:
    """Digits only suggest the twins.

    The merged system's solution solves the whole one, and lies in its box, which holds no other.
    """
    first, places = constants.first, _approx_twins(constants)
    count = len({place for place, _ in places.values()})
    if count == len(places):
        return None
    target = ring(first + count)
    rows = (_moved(row, target, places) for row in constants.equations)
    distinct = {fingerprint(row / row.leading_coefficient()): row for row in rows if row}
    intervals = defaultdict(list)
    for (place, sign), (low, high) in zip(places.values(), constants.box, strict=True):
        intervals[place].append((low, high) if sign > 0 else (-high, -low))
    box = tuple((max(a for a, _ in own), min(b for _, b in own)) for own in intervals.values())
    merged = Constants(first, tuple(distinct.values()), box)
    return (merged, places) if len(distinct) == count and merged.is_isolated() else None


def _approx_twins(constants: Constants) -> _Places:
    first, places, leaders = constants.first, _Places(), list[arb]()
    balls = constants.enclose(constants.ring.gens()[first:], _TWIN_BITS)
    with LOCK, precision(_TWIN_BITS):
        for i, ball in enumerate(balls, first):
            signed = ((k, s, s * b) for k, b in enumerate(leaders, first) for s in (1, -1))
            twin = next(((k, sign) for k, sign, other in signed if ball.overlaps(other)), None)
            places[i] = twin or (first + len(leaders), 1)
            if twin is None:
                leaders.append(ball)
    return places


def _moved(poly: Poly, target: Ring, places: _Places) -> Poly:
    def term(monomial: Monomial, coefficient: fmpq) -> tuple[Monomial, fmpq]:
        sign = prod(places[i][1] for i in monomial)
        return tuple(places[i][0] for i in monomial), sign * coefficient

    return from_terms(target, (term(*pair) for pair in terms(poly)))


def rational_by_division(constants: Constants, scalar: Poly) -> fmpq | None:
    """Return the scalar's value, if division by the equations leaves a number.

    That settles a sum of their squares, such as a system's residual. None proves nothing.
    """
    divisors = _divisors(constants)
    rest = defaultdict(fmpq, terms(scalar))
    order = sorted((-len(monomial), monomial) for monomial in rest)  # a heap, the leading one first
    for _ in range(_STEPS_PER_TERM * (len(rest) + 100)):
        while order and not rest[order[0][1]]:
            del rest[heappop(order)[1]]
        if not order or not (monomial := order[0][1]):
            return rest[()]
        powers, coefficient = Counter(monomial), rest[monomial]
        fitting = (pair for i in powers for pair in divisors.get(i, ()) if pair[0] <= powers)
        if (divisor := next(fitting, None)) is None:
            break
        quotient = list((powers - divisor[0]).elements())
        for own, factor in divisor[1]:
            if (product := tuple(sorted([*own, *quotient]))) not in rest:
                heappush(order, (-len(product), product))
            rest[product] -= coefficient * factor
    return None


@lru_cache(maxsize=4)
def _divisors(constants: Constants) -> dict[int, list[tuple[Counter[int], _Terms]]]:
    """Return the monic equations with their leading monomials, by the first constant of those."""
    found = defaultdict(list)
    for pairs in map(terms, constants.equations):
        leading, scale = min(pairs, key=lambda pair: (-len(pair[0]), pair[0]))
        found[leading[0]].append((Counter(leading), [(m, c / scale) for m, c in pairs]))
    return found
