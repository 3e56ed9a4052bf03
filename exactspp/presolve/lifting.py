"""Definitions that belong to one player, as further variables of that player.

Every set becomes one given by polynomials. Where F has only such definitions, so does the problem.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import accumulate

from flint import fmpq

from exactspp import schedule
from exactspp.algebra.evaluation import approx_place
from exactspp.algebra.extrema import is_opposed
from exactspp.model.caching import cached_property
from exactspp.model.polynomials import Poly, rational, renumbered, ring, variables_of
from exactspp.model.statement import Side, Statement

Sum = tuple[tuple[fmpq, Poly], ...]  # positive weights, with inequalities that the checker knows


@dataclass
class LiftedSet:
    """A set with some definitions among its variables, in the numbering of the outer problem."""

    equalities: list[Poly]
    inequalities: list[tuple[Poly, Sum]]
    kept: list[int] = field(default_factory=list)  # the definitions that are variables
    # For each extremum that is only bounded, or is gone: where each of its bounds would be tight.
    ceilings: dict[int, list[Poly]] = field(default_factory=dict)


class Lifting:
    """The *outer* problem is the user's. In the *inner* one the chosen definitions are lifted."""

    def __init__(self, problem: Statement, chosen: Sequence[Collection[int]] = ((), ())) -> None:
        """`chosen` has those of F for each player. The sets' own are always lifted."""
        self.problem = problem
        self.lifted = [sorted({*s.definitions, *chosen[s.index]}) for s in problem.sides]
        gone = {*self.lifted[0], *self.lifted[1]}
        self.remaining = [i for i in problem.numbered if i not in gone]
        self.is_plain = not gone

    @cached_property
    def sets(self) -> list[LiftedSet]:
        return [self._lifted_set(side) for side in self.problem.sides]

    @cached_property
    def origins(self) -> list[int]:
        """For each variable and definition of the inner problem, its number in the outer."""
        if self.is_plain:
            return list(range(self.problem.width()))
        x, y = ([*s.variables, *self.sets[s.index].kept] for s in self.problem.sides)
        return x + y + self.remaining

    @cached_property
    def inner_problem(self) -> Statement:
        problem, places = self.problem, {i: k for k, i in enumerate(self.origins)}
        size, width = len(places) - len(self.remaining), len(places)
        if not problem.definitions:
            return Statement(problem.name, problem.names, problem.polynomial, problem.sides)
        own, whole = (partial(renumbered, target=ring(k), places=places) for k in (size, width))
        counts = (len(s.variables) + len(self.sets[s.index].kept) for s in problem.sides)
        ends = list(accumulate(counts, initial=0))
        x, y = (
            Side(
                k,
                range(ends[k], ends[k + 1]),
                tuple(map(own, lifted.equalities)),
                tuple(own(g) for g, _ in lifted.inequalities),
            )
            for k, lifted in enumerate(self.sets)
        )
        names = tuple(problem.names[i] if i < problem.size else "" for i in self.origins[:size])
        definitions = tuple(
            problem.definitions[i - problem.size].mapped(whole) for i in self.remaining
        )
        return Statement(problem.name, names, whole(problem.polynomial), (x, y), definitions)

    def inner_point(self, pair: Sequence[fmpq], bits: int) -> list[fmpq]:
        """Return a pair with about the values of its lifted definitions."""
        if self.is_plain:
            return list(pair)
        place = approx_place(self.problem, pair, bits) or [*pair, *[fmpq(0)] * self.problem.width()]
        return [place[i] for i in self.origins[: self.inner_problem.size]]

    def _lifted_set(self, side: Side) -> LiftedSet:
        """Work from the outermost definition inwards."""
        problem, numbered = self.problem, self.problem.numbered
        found = LiftedSet(list(side.equalities), _stated(side.inequalities))
        exact = set().union(*(numbered[i].uses for i in self.remaining))
        exact = exact.union(*map(variables_of, side.equalities))
        gain, in_gain = -side.sign * problem.polynomial, variables_of(problem.polynomial)
        used = [variables_of(g) for g in side.inequalities]
        for i in reversed(self.lifted[side.index]):
            definition, value = numbered[i], gain.context().gen(i)
            users = [k for k, variables in enumerate(used) if i in variables]
            facts = [found.inequalities[k][0] for k in users]
            own = _stated(definition.inequalities(value))
            is_bound = definition.is_extremum and i not in exact
            if is_bound and all(
                is_opposed(definition, i, g) for g in facts + [gain] * (i in in_gain)
            ):
                found.ceilings[i] = [value - g / rational(g.derivative(i)) for g in facts]
                crowd = {j for k in users for j in used[k] if j in numbered and j <= i}
                if i not in in_gain and len(crowd) <= schedule.MOST_SPELLED_EXTREMA:
                    own = [p for k in users for p in _branches(found.inequalities[k], i, own)]
                    for k in reversed(users):
                        del found.inequalities[k], used[k]
                else:
                    found.kept.insert(0, i)
            else:
                found.kept.insert(0, i)
                found.equalities.append(definition.equality(value))
                exact |= definition.uses
            found.inequalities += own
            used += [variables_of(g) for g, _ in own]
        return found


def liftings(problem: Statement) -> list[Lifting]:
    """Return the ways to search a problem, the most promising first.

    That one lifts what would give a search kinks or infinite slopes, and no more.
    """
    owned, numbered = _closures(problem), problem.numbered

    def is_rough(i: int, side: Side) -> bool:
        definition = numbered[i]
        varies = any(j < problem.size for j in owned[i][1])
        is_smooth = not any(j in numbered and numbered[j].is_extremum for j in owned[i][1])
        is_steep = bool(definition.degree and varies and is_smooth and not problem.lone_player)
        return is_steep or is_opposed(definition, i, -side.sign * problem.polynomial)

    rough = [i for i, (side, _) in owned.items() if is_rough(i, side)]
    options = [_chosen(problem, owned, rough), _chosen(problem, owned, list(owned))]
    if options[0] == options[1]:
        options[1] = [set(), set()]
    return [Lifting(problem, chosen) for chosen in options[: 1 + (options[0] != options[1])]]


def _closures(problem: Statement) -> dict[int, tuple[Side, set[int]]]:
    """Return each definition of F that one player's move settles, with all that it rests on."""
    players = [side for side in problem.sides if side.variables]
    below: dict[int, set[int]] = {}
    found = {}
    for i, definition in problem.numbered.items():
        below[i] = {i}.union(*(below.get(j, {j}) for j in definition.uses))
        for side in reversed(players) if i in problem.objective_definitions else ():
            other = problem.opponent(side)
            if not any(j in other.variables or j in other.definitions for j in below[i]):
                found[i] = side, below[i]
    return found


def _chosen(
    problem: Statement, owned: dict[int, tuple[Side, set[int]]], wanted: Sequence[int]
) -> list[set[int]]:
    """Return them by player, with those that they use, unless both players share one of those."""
    varying = [(side, below) for side, below in owned.values() if min(below) < problem.size]
    used = [set().union(*(below for own, below in varying if own is s)) for s in problem.sides]
    chosen: list[set[int]] = [set(), set()]
    for side, below in (owned[i] for i in wanted):
        if used[1 - side.index].isdisjoint(below):
            chosen[side.index] |= {j for j in below if j in problem.objective_definitions}
    return chosen


def _stated(inequalities: Sequence[Poly]) -> list[tuple[Poly, Sum]]:
    return [(g, ((fmpq(1), g),)) for g in inequalities]


def _branches(
    fact: tuple[Poly, Sum], variable: int, slacks: Sequence[tuple[Poly, Sum]]
) -> Iterator[tuple[Poly, Sum]]:
    """Yield the fact with each branch of an extremum in its place."""
    poly, parts = fact
    weight = abs(rational(poly.derivative(variable)))
    for slack, _ in slacks:
        yield poly + weight * slack, (*parts, (weight, slack))
