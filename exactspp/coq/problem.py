"""The problem as the library's data: the polynomials and definitions that the rules work with."""

from collections.abc import Iterable, Iterator

from exactspp.coq.formulas import ZERO
from exactspp.coq.sheet import Sheet, both, is_long
from exactspp.model.definitions import Definition, Operation
from exactspp.model.graph import Node, Terms
from exactspp.model.polynomials import Poly
from exactspp.model.statement import Side, Statement

_OPERATIONS = {
    Operation.QUOTIENT: ("Quotients", "Quotient"),
    Operation.ROOT: ("Radicals", "Root"),
    Operation.ABS: ("Extrema", "Absolute"),
    Operation.MAX: ("Extrema", "Maximum"),
    Operation.MIN: ("Extrema", "Minimum"),
}


def problem_term(problem: Statement, sheet: Sheet) -> str:
    """Put the library's `problem` on the sheet, and return its name."""
    graph = problem.graph

    def constraints(side: Side) -> Iterator[str]:
        for poly, link in zip(side.constraints, graph.links(side.index), strict=True):
            (relation,), (left, right) = link.relations, (graph.nodes[k] for k in link.operands)
            if relation == "<=":
                left, right = right, left
            kind = "Zero" if relation == "=" else "Nonnegative"
            yield f"({kind}, {_difference(sheet, poly, left, right)})"

    def definitions(numbers: Iterable[int]) -> str:
        return sheet.listed(_definition(sheet, i, problem.numbered[i]) for i in numbers)

    objective = _difference(sheet, problem.polynomial, graph.nodes[graph.objective], ZERO)
    return sheet.named(
        "problem",
        f"Problem {both(sheet.index(len(side.variables)) for side in problem.sides)}"
        f" {both(sheet.listed(constraints(side)) for side in problem.sides)}"
        f" {both(definitions(side.definitions) for side in problem.sides)}"
        f" {definitions(problem.objective_definitions)} {objective}",
    )


def _difference(sheet: Sheet, poly: Poly, left: Node, right: Node) -> str:
    """Return the `expr` for the polynomial that comes of left - right.

    If that was written term by term and is long, the written terms serve, and Coq reads them once.
    """
    if isinstance(left, Terms) and isinstance(right, Terms):
        nothing_cancels = len(poly) == sum(len(n.terms) for n in (left, right) if n != ZERO)
        if nothing_cancels and (is_long(left) or is_long(right)):
            minuend = sheet.terms(left)
            return minuend if right == ZERO else f"(Sub {minuend} {sheet.terms(right)})"
    return sheet.expression(poly)


def _definition(sheet: Sheet, number: int, definition: Definition) -> str:
    operation = sheet.of(*_OPERATIONS[definition.operation])
    if definition.degree:
        operation = f"({operation} {max(definition.degree - 2, 0)})"
    *_, first, second = "(Num 0 1)", *map(sheet.expression, definition.arguments)
    return f"Define {sheet.index(number)} {operation} {first} {second}"
