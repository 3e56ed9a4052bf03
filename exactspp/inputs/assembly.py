"""A problem from its parts, each of which was read with definitions of its own.

The definitions are put in an order that does not depend on that of the constraints, so that
equal problems have equal lists.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import accumulate

from exactspp.inputs.expressions import Constraint
from exactspp.model import limits
from exactspp.model.definitions import Definition
from exactspp.model.errors import LimitError
from exactspp.model.polynomials import Poly, Ring, embed, renumbered, ring, variables_of
from exactspp.model.statement import Side, Statement


@dataclass(frozen=True)
class Part:
    """Constraints or an objective. Its variable i is the problem's variable `places[i]`.

    After those come its definitions.
    """

    places: Sequence[int]
    constraints: Sequence[Constraint] = ()
    definitions: Sequence[Definition] = ()


def statement_of(
    name: str | None,
    names: Sequence[str],
    split: int,
    sets: Sequence[Part],
    objective: Part,
    squared: tuple[Poly, ...] = (),
) -> Statement:
    """Return the problem whose minimiser has the first `split` variables.

    The objective's part has F as the polynomial of its one constraint.
    """
    size, parts = len(names), [*sets, objective]
    pool = Pool(size, parts)
    (x, x_count), (y, y_count), (((_, polynomial),), _) = map(pool.add, parts)
    if size + len(pool.definitions) > limits.VARIABLES:
        raise LimitError(
            f"there are over {limits.VARIABLES:,} variables, quotients, roots and extrema"
        )
    fitted = partial(_fitted, ring(size + len(pool.definitions)))
    ends = list(accumulate([0, split, size - split, x_count, y_count]))
    first, second = (
        Side(
            k,
            range(ends[k], ends[k + 1]),
            tuple(fitted(poly) for relation, poly in constraints if relation == "=="),
            tuple(fitted(poly) for relation, poly in constraints if relation == ">="),
            range(ends[k + 2], ends[k + 3]),
        )
        for k, constraints in enumerate((x, y))
    )
    definitions = tuple(definition.mapped(fitted) for definition in pool.definitions)
    return Statement(name, tuple(names), fitted(polynomial), (first, second), squared, definitions)


class Pool:
    """The definitions of several parts. One with a variable in it is not listed twice."""

    def __init__(self, size: int, parts: Sequence[Part]) -> None:
        self._size, self._ring = size, ring(size + sum(len(part.definitions) for part in parts))
        self.definitions: list[Definition] = []
        self._numbers: dict[object, int] = {}
        self._varying = set(range(size))

    def add(self, part: Part) -> tuple[list[Constraint], int]:
        """Return the constraints in the pool's numbering, and how many definitions are new."""
        places, before = dict(enumerate(part.places)), len(self.definitions)
        numbers = dict(self._numbers)
        for layer in _layers(part):
            moved = {i: d.mapped(partial(self._moved, places)) for i, d in layer.items()}
            for i, definition in sorted(moved.items(), key=lambda pair: repr(pair[1].key)):
                if (key := definition.key) not in numbers:
                    numbers[key] = self._size + len(self.definitions)
                    self.definitions.append(definition)
                    if not self._varying.isdisjoint(definition.uses):
                        self._varying.add(numbers[key])
                        self._numbers[key] = numbers[key]
                places[i] = numbers[key]
        constraints = [(relation, self._moved(places, p)) for relation, p in part.constraints]
        return constraints, len(self.definitions) - before

    def _moved(self, places: dict[int, int], poly: Poly) -> Poly:
        if all(places[i] == i for i in variables_of(poly)):
            return _fitted(self._ring, poly)
        return renumbered(poly, self._ring, places)


def _layers(part: Part) -> list[dict[int, Definition]]:
    """Return the definitions that matter, by depth. One that may lack a value always does."""
    numbered = dict(enumerate(part.definitions, len(part.places)))
    if not numbered:
        return []
    needed = set().union(*(variables_of(poly) for _, poly in part.constraints))
    for i, definition in reversed(numbered.items()):
        if i in needed or (definition.uses and not definition.is_total):
            needed |= {i, *definition.uses}
    depths, layers = defaultdict[int, int](int), defaultdict[int, dict[int, Definition]](dict)
    for i in sorted(needed & numbered.keys()):
        depths[i] = 1 + max((depths[j] for j in numbered[i].uses), default=0)
        layers[depths[i]][i] = numbered[i]
    return [layers[depth] for depth in sorted(layers)]


def _fitted(target: Ring, poly: Poly) -> Poly:
    return poly if poly.context() is target else embed(poly, target)
