"""Units in which a problem's sets, and the features of its objective, have a size of about 1."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from statistics import median_high, median_low

import numpy as np
from flint import fmpq, fmpq_mat

from exactspp import schedule
from exactspp.kkt.floats import Polys, magnitude
from exactspp.local.box import approx_box
from exactspp.model.arithmetic import substitute
from exactspp.model.errors import LimitError
from exactspp.model.polynomials import Monomial, Poly, embed, terms, variables_of
from exactspp.model.statement import Statement
from exactspp.presolve.coordinates import Coordinates
from exactspp.recognition.rationals import exactly, simplest_near

_Sizes = list[tuple[Monomial, float]]  # log2 of each term's coefficient
DIFFERENT = 16  # other units are worth a second search if they differ by this factor


@dataclass(frozen=True)
class Units:
    """A problem's variable i is centre[i] + scale[i]·(the search's variable i)."""

    centre: tuple[fmpq, ...]
    scale: tuple[fmpq, ...]


def units_of(problem: Statement, redundant: Sequence[set[int]] = ()) -> tuple[Units, Units | None]:
    """Return the units of the sets, and those of the objective if it has much smaller features.

    The constraints of each side that are numbered in `redundant` have no say.
    """
    ignored = {(index, j) for index, numbers in enumerate(redundant) for j in numbers}
    stated = ((s.index, j, g) for s in problem.sides for j, g in enumerate(s.constraints))
    constraints = [g for index, j, g in stated if (index, j) not in ignored and not g.is_constant()]
    own = _balanced(problem, [shapes := _shapes(problem), constraints])
    if not constraints:
        return own, None
    rough = _balanced(problem, [constraints, shapes])
    sets = _fitted_to_boxes(problem, rough, own, ignored)
    if sets.scale != rough.scale:
        sets = _with_free_resized(problem, sets, set().union(*map(variables_of, constraints)))
    close_up = replace(own, scale=tuple(map(min, own.scale, sets.scale)))
    differs = any(a * DIFFERENT < b for a, b in zip(close_up.scale, sets.scale, strict=True))
    return sets, close_up if differs else None


def _shapes(problem: Statement) -> list[Poly]:
    """Return F; or else its polynomial parts, as if each definition had the value 1."""
    if not problem.definitions:
        return [problem.polynomial]
    parts = [a for definition in problem.definitions for a in definition.arguments]
    ones = dict.fromkeys(problem.numbered, fmpq(1))
    plain = [embed(part.subs(ones), problem.ring) for part in (*parts, problem.polynomial)]
    plain[-1] -= plain[-1](*[fmpq(0)] * problem.size)
    return [part for part in plain if not part.is_constant()]


def _with_free_resized(problem: Statement, units: Units, constrained: set[int]) -> Units:
    """A free variable takes its size from the others', so it follows when those are corrected."""
    if len(constrained) == problem.size:
        return units
    scaled = Coordinates.plain(problem).in_units(units.centre, units.scale).inner_problem
    powers = _powers(
        problem.size,
        [[], [(p, p is scaled.polynomial) for p in _shapes(scaled)]],
        dict.fromkeys(constrained, 0),
    )
    scale = (
        old if i in constrained else _round_number(_log2(old) + powers[i])
        for i, old in enumerate(units.scale)
    )
    return replace(units, scale=tuple(scale))


def _fitted_to_boxes(
    problem: Statement, units: Units, objective: Units, ignored: set[tuple[int, int]]
) -> Units:
    """Correct what single constraints suggest by the extent of the set that they make together.

    In 1/2000 ≤ t ≤ 1 the first bound says nothing about size, and neither does a redundant one.
    """
    centre, scale = list(units.centre), list(units.scale)
    sets = Statement(None, problem.names, problem.ring.constant(0), problem.sides)
    for side in Coordinates.plain(sets).in_units(centre, scale).inner_problem.sides:
        constraints = Polys.of([g / magnitude(g) for g in side.constraints], side.variables)
        box = approx_box(constraints, len(side.equalities), slack=0)
        # Propagation sees little of a constraint with a mixed term, so the box may be too wide.
        kept = (row for j, row in enumerate(constraints.rows()) if (side.index, j) not in ignored)
        mixed = (row for row in kept if any(len(set(monomial)) > 1 for monomial, _ in row))
        loose = {side.variables[i] for row in mixed for monomial, _ in row for i in monomial}
        for i, low, high in zip(side.variables, box.low.tolist(), box.high.tolist(), strict=True):
            half, middle = (high - low) / 2, (high + low) / 2
            if half == math.inf:
                scale[i] = scale[i] if i in loose else max(scale[i], objective.scale[i])
            elif half > 1e-13 + 1e-7 * abs(middle) and (half <= 3 or i not in loose):
                if abs(middle) > 2.5 * half:
                    reach = scale[i] * exactly(half)
                    centre[i] = simplest_near(centre[i] + scale[i] * exactly(middle), reach / 2)
                if not 1 / 4 <= half <= 3:
                    scale[i] = _round_number(_log2(scale[i]) + math.log2(half))
    return Units(tuple(centre), tuple(scale))


def _balanced(problem: Statement, groups: Sequence[Sequence[Poly]]) -> Units:
    """The first group of polynomials decides; the second settles what that leaves open.

    Units that are near enough are left alone, so that proofs read as the user wrote them.
    """
    size, symbols = problem.size, problem.ring.gens()

    @cache
    def about(*centre: fmpq) -> list[list[tuple[Poly, bool]]]:
        shift = {i: symbols[i] + c for i, c in enumerate(centre) if c}
        return [
            [(substitute(p, shift) if shift else p, p is problem.polynomial) for p in g]
            for g in groups
        ]

    @cache
    def scales(*centre: fmpq) -> list[fmpq]:
        return [_round_number(power) for power in _powers(size, about(*centre))]

    try:
        centre = (
            _centre(size, groups) if size <= schedule.MOST_CENTRED_VARIABLES else [fmpq(0)] * size
        )
        # A shift that leaves fewer terms reveals structure, and is made however short it is.
        if any(centre) and sum(len(p) for g in about(*centre) for p, _ in g) >= sum(
            len(p) for g in groups for p in g
        ):
            centre = [
                fmpq(0) if abs(c) <= 2 * s else c if c.q <= 1000 else simplest_near(c, s / 64)
                for c, s in zip(centre, scales(*centre), strict=True)
            ]
        return Units(tuple(centre), tuple(scales(*centre)))
    except LimitError:
        return Units((fmpq(0),) * size, (fmpq(1),) * size)


def _round_number(power: float) -> fmpq:
    """Return about 2^power. Far from 1 that is mostly a power of ten, which keeps data short."""
    tens = round(power * math.log10(2)) if abs(power) > 6 else 0
    twos = power - tens * math.log2(10)
    return fmpq(10) ** tens * fmpq(2) ** (round(twos) if abs(twos) > (1.2 if tens else 1.6) else 0)


def _centre(size: int, groups: Sequence[Sequence[Poly]]) -> list[fmpq]:
    """Return the shift that best removes each polynomial's terms of second highest degree.

    Those terms are linear in the shift. It finds the middle of a box or a ball, and it moves
    with the problem when the variables are shifted.
    """
    first, second = (_normal_equations(size, group) for group in groups)
    basis, free = _solutions(first)
    if free.ncols():
        square, right = (
            fmpq_mat([row[part] for row in second.tolist()])
            for part in (slice(-1), slice(-1, None))
        )
        left = free.transpose()
        blocks = (left * square * free).tolist(), (left * (right - square * basis)).tolist()
        step, still_free = _solutions(fmpq_mat([a + b for a, b in zip(*blocks, strict=True)]))
        basis, free = basis + free * step, free * still_free
    centre = basis.entries()
    settled = {i: centre[i] for i, row in enumerate(free.tolist()) if not any(row)}
    if 0 < len(settled) < size:  # the other variables occur only in terms of lower degree
        centre = _centre(size, [[p.subs(settled) for p in group] for group in groups])
    return [settled.get(i, c) for i, c in enumerate(centre)]


def _normal_equations(size: int, polys: Sequence[Poly]) -> fmpq_mat:
    """Return [AᵀA | Aᵀb] for the least-squares problem of `_centre`."""
    total = fmpq_mat(size, size + 1)
    for poly in polys:
        degree, rows = poly.total_degree(), dict[Monomial, list[fmpq]]()
        pairs = [(m, c) for m, c in terms(poly) if len(m) >= degree - 1 and degree > 0]
        largest = max((abs(c) for m, c in pairs if len(m) == degree), default=1)
        for monomial, coefficient in pairs:
            top = len(monomial) == degree
            for k, column in enumerate(monomial) if top else [(len(monomial), size)]:
                row = rows.setdefault(monomial[:k] + monomial[k + 1 :], [fmpq(0)] * (size + 1))
                row[column] += coefficient / largest * (1 if top else -1)
        if rows:
            whole = fmpq_mat(list(rows.values()))
            total += fmpq_mat([row[:-1] for row in rows.values()]).transpose() * whole
    return total


def _solutions(augmented: fmpq_mat) -> tuple[fmpq_mat, fmpq_mat]:
    """Return one solution of a consistent square system, and a basis of its kernel."""
    reduced, rank = augmented.rref()
    size, rows = augmented.nrows(), reduced.tolist()[:rank]
    pivots = {next(j for j, entry in enumerate(row) if entry): row for row in rows}
    loose = [j for j in range(size) if j not in pivots]
    solution = [pivots[i][-1] if i in pivots else 0 for i in range(size)]
    kernel = [-pivots[i][j] if i in pivots else int(i == j) for i in range(size) for j in loose]
    return fmpq_mat(size, 1, solution), fmpq_mat(size, len(loose), kernel)


def _powers(
    size: int, groups: Sequence[Sequence[tuple[Poly, bool]]], given: dict[int, float] | None = None
) -> list[float]:
    """Return log2 of each variable's size, from terms in which all other variables have one."""
    powers = dict(given or {})
    for group in groups:
        waiting = set().union(*(variables_of(p) for p, _ in group)) - powers.keys()
        tables, earlier = _by_variable(group if waiting else ()), set(powers)
        while waiting:
            found = {}
            for i in waiting:
                roots = [_root(i, table, powers) for table in tables[i]]
                if sized := [root for root in roots if root is not None]:
                    found[i] = median_low(sized)
            powers |= found
            waiting = waiting - found.keys() if found else set()
        # In F, a term that a variable shares may outweigh those that it has alone.
        known = dict(powers)
        for i in known.keys() - earlier if any(is_objective for _, is_objective in group) else ():
            root = _root(i, [term for term in tables[i][0] if i in term[0]], known)
            powers[i] = powers[i] if root is None else max(powers[i], root)
    if len(powers) < size:
        powers |= _fitted(size, groups, powers)
    return [powers[i] for i in range(size)]


def _by_variable(group: Sequence[tuple[Poly, bool]]) -> dict[int, list[_Sizes]]:
    """Return, for each variable and each polynomial that has it, the sizes that `_root` needs."""
    tables = defaultdict(list)
    for poly, is_objective in group:
        # An objective's constant says nothing about size.
        sizes = [(m, _log2(c)) for m, c in terms(poly) if m or not is_objective]
        used = variables_of(poly)
        if len(sizes) * len(used) <= schedule.MOST_SIZED_TERMS:
            own = dict.fromkeys(used, sizes)
        else:  # a long polynomial's other terms are summed up by the largest that is univariate
            rest = sorted((s for s in sizes if len(set(s[0])) < 2), key=lambda s: -s[1])[:2]
            own = {i: list(rest) for i in used}
            for monomial, size in sizes:
                for i in set(monomial):
                    own[i].append((monomial, size))
        for i, table in own.items():
            tables[i].append(table)
    return tables


def _fitted(
    size: int, groups: Sequence[Sequence[tuple[Poly, bool]]], known: dict[int, float]
) -> dict[int, float]:
    """Size variables that never occur alone, so that each polynomial's terms are about as large."""
    unknown, blocks = [i for i in range(size) if i not in known], []
    for weight, group in zip((4, 1), groups, strict=True):
        for poly, is_objective in group:
            rows = [
                [*map(m.count, unknown), _log2(c) + sum(known.get(i, 0) for i in m)]
                for m, c in terms(poly)[: schedule.MOST_FITTED_TERMS]
                if m or not is_objective
            ]
            blocks += [weight * (rows - np.mean(rows, axis=0))] if rows else []
    table = np.vstack([*blocks, np.eye(len(unknown), len(unknown) + 1) / 100])
    trust = np.ones((len(table), 1))
    for _ in range(20):  # least absolute deviations, which ignore a tiny perturbation
        powers = np.linalg.lstsq(trust * table[:, :-1], -(trust * table)[:, -1])[0]
        trust = (1 + np.abs(table @ np.append(powers, 1))[:, None]) ** -0.5
    return dict(zip(unknown, powers.tolist(), strict=True))


def _root(
    variable: int, table: Sequence[tuple[Monomial, float]], powers: dict[int, float]
) -> float | None:
    """Return log2 of the typical size of a root in one variable, read off the Newton polygon.

    The median ignores the tiny root that a tiny perturbation brings.
    """
    sizes: dict[int, float] = {}
    for monomial, size in table:
        others = [i for i in monomial if i != variable]
        if all(i in powers for i in others):
            power = len(monomial) - len(others)
            sizes[power] = max(sizes.get(power, -math.inf), size + sum(powers[i] for i in others))
    roots: list[float] = []
    top = max(sizes, default=0)
    while lower := [((sizes[k] - sizes[top]) / (top - k), k) for k in sizes if k < top]:
        root, corner = max(lower)
        roots, top = roots + [root] * (top - corner), corner
    return median_high(roots) if roots else None


def _log2(value: fmpq) -> float:
    return math.log2(abs(int(value.p))) - math.log2(int(value.q))
