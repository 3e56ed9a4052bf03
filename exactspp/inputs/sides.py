"""What every reader needs for a player: the rules for variables, and the named sets."""

from collections.abc import Callable, Iterable, Sequence
from itertools import chain
from typing import Any

from exactspp.inputs.graphs import GraphBuilder, term
from exactspp.inputs.messages import quoted
from exactspp.inputs.naming import is_spelling
from exactspp.inputs.parts import Constraint
from exactspp.inputs.variables import spelling_of
from exactspp.model import limits
from exactspp.model.definitions import Definition
from exactspp.model.errors import InputError, LimitError
from exactspp.model.graph import Chain
from exactspp.model.polynomials import Poly, total, variables_of


def squared_norm(vector: Sequence[Poly]) -> Poly:
    return total(vector[0].context(), (entry**2 for entry in vector))


# The constraints of each set in its variables, as in (6.1) to (6.5).
SETS: dict[str, Callable[[Sequence[Poly]], list[Constraint]]] = {
    "simplex": lambda x: [("==", total(x[0].context(), x) - 1), *SETS["orthant"](x)],
    "cube": lambda x: [(">=", 1 - v**2) for v in x],
    "ball": lambda x: [(">=", 1 - squared_norm(x))],
    "sphere": lambda x: [("==", 1 - squared_norm(x))],
    "orthant": lambda x: [(">=", v) for v in x],
}


def written_set(name: str, variables: Sequence[int], graph: GraphBuilder) -> list[Chain]:
    """Return the constraints of one of `SETS` as people write them."""
    x, squares = ([term("1", (i,) * power) for i in variables] for power in (1, 2))
    zero, one = term("0"), term("1")
    if name == "cube":
        return [graph.chain([square, one], ["<="]) for square in squares]
    if name == "ball":
        return [graph.chain([graph.sum(squares), one], ["<="])]
    if name == "sphere":
        return [graph.chain([one, graph.sum(squares)], ["="])]
    total = [graph.chain([graph.sum(x), one], ["="])] if name == "simplex" else []
    return total + [graph.chain([variable, zero], [">="]) for variable in x]


def require_variables(variables: Sequence[Any]) -> None:
    """Raise `InputError` unless these can be one player's variables. A symbol may have any name."""
    if not variables:
        raise InputError("there are no variables. A player needs at least one.")
    _require_count(len(variables))
    seen = set()
    for variable in variables:
        spelling = spelling_of(variable)
        if isinstance(variable, str) and not is_spelling(spelling):
            advice = "" if spelling.isprintable() else " A backslash may have to be doubled."
            raise InputError(
                f"{quoted(spelling)} is not a variable name. A name is one word that starts with "
                f"a letter, such as x1, x_{{1}} or x[1].{advice}"
            )
        if spelling in seen:
            raise InputError(f"{quoted(spelling)} is declared twice. List each variable once.")
        seen.add(spelling)


def joined_names(minimiser: Sequence[str], maximiser: Sequence[str]) -> tuple[str, ...]:
    """Return both players' variables, or raise `InputError` if they share one."""
    _require_count(len(minimiser) + len(maximiser))
    if shared := set(minimiser) & set(maximiser):
        raise InputError(
            f"{quoted(min(shared))} is a variable of both players. "
            "Each variable belongs to one player, so rename one of the two."
        )
    return (*minimiser, *maximiser)


def require_own(
    constraints: Iterable[Constraint],
    definitions: Iterable[Definition],
    own: range,
    names: Sequence[str],
) -> None:
    """Raise `InputError` if a constraint, or a definition in one, uses a variable outside `own`."""
    for used in chain((variables_of(p) for _, p in constraints), (d.uses for d in definitions)):
        if foreign := [i for i in used if i not in own and i < len(names)]:
            raise InputError(
                f"it uses {names[min(foreign)]}, which belongs to the other player. "
                "Each player's constraints may use only that player's variables."
            )


def _require_count(count: int) -> None:
    if count > limits.VARIABLES:
        raise LimitError(f"there are {count:,} variables, and the limit is {limits.VARIABLES:,}")
