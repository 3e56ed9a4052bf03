"""A problem from its parts, each of which was read with definitions of its own.

The definitions are put in an order that does not depend on that of the constraints, so that
equal problems have equal lists.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import replace
from functools import partial
from itertools import accumulate

from exactspp.inputs.dependencies import needed
from exactspp.inputs.expansion import require_room
from exactspp.inputs.graphs import GraphBuilder, term
from exactspp.inputs.operations import canonical
from exactspp.inputs.parts import Part
from exactspp.model.definitions import Definition
from exactspp.model.errors import InputError
from exactspp.model.graph import Chain, Graph, Node, Terms, variables_below
from exactspp.model.polynomials import (
    Poly,
    embed,
    renumbered,
    ring,
    terms,
    variables_of,
)
from exactspp.model.statement import Side, Statement


def statement_of(
    name: str | None,
    names: Sequence[str],
    split: int,
    sets: Sequence[Part],
    objective: Part,
    labels: tuple[str, ...] = (),
) -> Statement:
    """Return the problem whose minimiser has the first `split` variables."""
    if not isinstance(name, str | None):
        raise InputError(f"name must be text, not {type(name).__name__}")
    size, parts = len(names), [*sets, objective]
    pool = _Pool(size, parts)
    x, y, goal = map(pool.add, parts)
    require_room(size + len(pool.definitions))
    fitted = partial(embed, target=ring(size + len(pool.definitions)))
    ends = list(accumulate([0, split, size - split, len(x.definitions), len(y.definitions)]))
    first, second = (
        Side(
            k,
            range(ends[k], ends[k + 1]),
            tuple(fitted(poly) for relation, poly in part.constraints if relation == "=="),
            tuple(fitted(poly) for relation, poly in part.constraints if relation == ">="),
            range(ends[k + 2], ends[k + 3]),
        )
        for k, part in enumerate((x, y))
    )
    definitions = tuple(definition.mapped(fitted) for definition in pool.definitions)
    polynomial, players = fitted(goal.constraints[0][1]), (first, second)
    problem = Statement(name, tuple(names), polynomial, players, definitions, labels)
    if any(part.chains for part in parts):
        chains = (pool.chains(x, _own(first)), pool.chains(y, _own(second)))
        root = pool.chains(goal)[0].operands[0]
        problem.written = Graph(tuple(pool.graph.nodes), root, chains)
    return problem


def merged(size: int, parts: Sequence[Part]) -> Part:
    """Return the constraints of all the parts as one part in `size` variables."""
    pool = _Pool(size, parts)
    added = [pool.add(part) for part in parts]
    constraints = [constraint for part in added for constraint in part.constraints]
    whole = Part(range(size), constraints, pool.definitions)
    if any(part.chains for part in added):
        chains = [chain for part in added for chain in pool.chains(part)]
        whole = replace(whole, nodes=pool.graph.nodes, chains=chains)
    if len(parts) > 1 and pool.definitions:
        return merged(size, [whole])  # as if they had been read together
    require_room(size + len(pool.definitions))
    fitted = partial(embed, target=ring(size + len(pool.definitions)))
    return replace(
        whole,
        constraints=[(relation, fitted(poly)) for relation, poly in constraints],
        definitions=[definition.mapped(fitted) for definition in pool.definitions],
    )


def unseen(polys: Iterable[Poly], numbered: Mapping[int, Definition]) -> list[int]:
    """Return the definitions that nothing uses, such as the root in 0*sqrt(x)."""
    if not numbered:
        return []
    used = set().union(*map(variables_of, polys), *(d.uses for d in numbered.values()))
    return [i for i in numbered if i not in used]


def depths(numbered: Mapping[int, Definition]) -> dict[int, int]:
    """Return how deeply each definition is nested: 1 if it uses no other."""
    found: dict[int, int] = {}
    for i, definition in numbered.items():
        found[i] = 1 + max((found.get(j, 0) for j in definition.uses), default=0)
    return found


class _Pool:
    """The definitions and nodes of several parts.

    A part shares the earlier ones that have a variable in them, but has its own constants.
    """

    def __init__(self, size: int, parts: Sequence[Part]) -> None:
        self._size, self._ring = size, ring(size + sum(len(part.definitions) for part in parts))
        self.definitions: list[Definition] = []
        self.graph = GraphBuilder()
        self._numbers: dict[object, int] = {}
        self._varying = set(range(size))

    def add(self, part: Part) -> Part:
        """Return the part in the pool's numbering, with only the definitions that are new."""
        if not part.definitions and part.places == range(len(part.places)):
            plain = [(relation, embed(p, self._ring)) for relation, p in part.constraints]
            chains = self.graph.copied(part.nodes, part.chains, part.places)
            return Part(range(self._size), plain, (), self.graph.nodes, chains)
        places, before = dict(enumerate(part.places)), len(self.definitions)
        numbers = dict(self._numbers)
        for layer in _layers(part):
            moved = {i: canonical(d.mapped(partial(self._moved, places))) for i, d in layer.items()}
            for i, definition in sorted(moved.items(), key=lambda pair: _rank(pair[1])):
                if (key := definition.key) not in numbers:
                    numbers[key] = self._size + len(self.definitions)
                    self.definitions.append(definition)
                    if not self._varying.isdisjoint(definition.uses):
                        self._varying.add(numbers[key])
                        self._numbers[key] = numbers[key]
                places[i] = numbers[key]
        constraints = [(relation, self._moved(places, p)) for relation, p in part.constraints]
        is_whole = _written_variables(part.nodes, part.chains) <= places.keys()
        chains = self.graph.copied(part.nodes, part.chains, places) if is_whole else []
        fresh = self.definitions[before:]
        return Part(range(self._size), constraints, fresh, self.graph.nodes, chains)

    def chains(self, part: Part, own: Set[int] | None = None) -> tuple[Chain, ...]:
        """Return how a part of the pool was written, or else its polynomials as chains.

        Those also stand in where it is written with more than its `own`, as in x + y - y >= 0.
        """
        if part.chains and (own is None or _written_variables(part.nodes, part.chains) <= own):
            return tuple(part.chains)
        return tuple(
            self.graph.chain([Terms.of(poly), term("0")], ["=" if relation == "==" else ">="])
            for relation, poly in part.constraints
        )

    def _moved(self, places: dict[int, int], poly: Poly) -> Poly:
        if all(places[i] == i for i in variables_of(poly)):
            return embed(poly, self._ring)
        return renumbered(poly, self._ring, places)


def _own(side: Side) -> set[int]:
    return {*side.variables, *side.definitions}


def _written_variables(nodes: Sequence[Node], chains: Sequence[Chain]) -> set[int]:
    return variables_below(nodes, (k for chain in chains for k in chain.operands))


def _layers(part: Part) -> list[dict[int, Definition]]:
    """Return the definitions that matter, by depth. One that may lack a value always does."""
    numbered = dict(enumerate(part.definitions, len(part.places)))
    partials = [i for i, d in numbered.items() if d.uses and not d.is_total]
    kept = needed((poly for _, poly in part.constraints), numbered, partials)
    layers = defaultdict[int, dict[int, Definition]](dict)
    for i, depth in depths(kept).items():
        layers[depth][i] = kept[i]
    return [layers[depth] for depth in sorted(layers)]


def _rank(definition: Definition) -> tuple[object, ...]:
    return definition.operation, definition.degree or 0, *map(terms, definition.arguments)
