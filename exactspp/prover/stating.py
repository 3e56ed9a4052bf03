"""A problem as the JSON data of a certificate."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import islice
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

from exactspp.checker.derivation import Derivation, derivations, derived
from exactspp.checker.errors import InvalidCertificate
from exactspp.inputs.assembly import unseen
from exactspp.inputs.graphs import GraphBuilder, term
from exactspp.model import limits
from exactspp.model.budget import Budget, charged_to
from exactspp.model.errors import LimitError
from exactspp.model.graph import Call, Chain, Graph, Node, Power, Product, Sum, Terms
from exactspp.model.names import definition_names, short_label
from exactspp.model.polynomials import Poly, monomial_text, rational, terms
from exactspp.model.statement import Side, Statement

_T = TypeVar("_T")
# For each written graph that was tried: what stands in for it, or None if it serves as it is.
_MENDED: WeakKeyDictionary[Graph, Graph | None] = WeakKeyDictionary()


def problem_data(problem: Statement) -> dict[str, Any]:
    graph = stated_graph(problem)
    names = [*problem.names, *definition_names(len(problem.definitions))]

    def definitions(numbers: range) -> list[dict[str, Any]]:
        return [
            {
                "operation": str(made.operation),
                **({"degree": made.degree} if made.degree else {}),
                "arguments": [polynomial_data(argument, names) for argument in made.arguments],
            }
            for made in (problem.definitions[i - problem.size] for i in numbers)
        ]

    players = {
        key: {
            "variables": [names[i] for i in side.variables],
            "constraints": [_chain(chain) for chain in graph.constraints[side.index]],
            "definitions": definitions(side.definitions),
        }
        for key, side in zip(("minimize", "maximize"), problem.sides, strict=True)
    }
    return {
        "name": short_label(problem.name),
        "nodes": [_node(node, names) for node in graph.nodes],
        "objective": graph.objective,
        **players,
        "definitions": definitions(problem.objective_definitions),
    }


def polynomial_data(poly: Poly, names: Sequence[str]) -> str | dict[str, str]:
    if poly.is_constant():
        return str(rational(poly))
    return {monomial_text(monomial, names): str(c) for monomial, c in terms(poly)}


def stated_graph(problem: Statement) -> Graph:
    """Return formulas from which the checker derives just the problem's polynomials.

    They are the written ones, but for any where it does not. In x + 0*abs(y), say, the reader has
    dropped the definition that the checker would look for. Such a formula is multiplied out.
    """
    written = problem.written
    if written is None or all(isinstance(node, Terms) for node in written.nodes):
        return problem.graph
    if written not in _MENDED:
        _MENDED[written] = None if _derives(problem, written) else _mended(problem, written)
    return _MENDED[written] or written


def _derives(problem: Statement, graph: Graph) -> bool:
    found = _attempted(partial(derived, problem, graph))
    if found is None:
        return False
    return found.polynomial == problem.polynomial and found.sides == problem.sides


def _mended(problem: Statement, written: Graph) -> Graph:
    """Try each formula by itself, and keep those that come out right."""
    builder, places = GraphBuilder(), range(problem.width())

    def chains_of(side: Side, own: Derivation) -> Iterator[Chain]:
        equalities, inequalities = iter(side.equalities), iter(side.inequalities)
        for chain in written.constraints[side.index]:
            zeros = tuple(islice(equalities, chain.relations.count("=")))
            others = tuple(islice(inequalities, len(chain.relations) - len(zeros)))
            if _attempted(partial(own.constraints, [chain])) == (zeros, others):
                yield from builder.copied(written.nodes, [chain], places)
            else:
                yield from (builder.chain([Terms.of(h), term("0")], ["="]) for h in zeros)
                yield from (builder.chain([Terms.of(g), term("0")], [">="]) for g in others)

    *own, whole = derivations(problem, written.nodes)
    with charged_to(Budget(limits.CHECK_STEPS)):
        x, y = (tuple(chains_of(side, own[side.index])) for side in problem.sides)
        objective = _attempted(partial(whole.formula, written.objective))
    if objective is not None and objective == problem.polynomial:
        (copy,) = builder.copied(written.nodes, [Chain((written.objective,), ())], places)
        root = copy.operands[0]
    else:
        numbered = {i: d for i, d in problem.numbered.items() if i in problem.objective_definitions}
        cancelled = tuple(("0", (i,)) for i in unseen([problem.polynomial], numbered))
        root = builder.add(Terms(Terms.of(problem.polynomial).terms + cancelled))
    return Graph(tuple(builder.nodes), root, (x, y))


def _attempted(derive: Callable[[], _T]) -> _T | None:
    try:
        return derive()
    except (InvalidCertificate, LimitError):
        return None


def _chain(chain: Chain) -> list[int | str]:
    items: list[int | str] = [chain.operands[0]]
    for relation, operand in zip(chain.relations, chain.operands[1:], strict=True):
        items += [relation, operand]
    return items


def _node(node: Node, names: Sequence[str]) -> dict[str, Any]:
    match node:
        case Terms():
            return {"terms": {monomial_text(factors, names): c for c, factors in node.terms}}
        case Sum():
            return {"sum": list(node.arguments)}
        case Product():
            return {"product": list(node.arguments), "signs": node.signs}
        case Power():
            return {"power": node.base, "exponent": node.exponent}
        case Call():
            return {"function": node.function, "arguments": list(node.arguments)}
