"""What every reader needs for a player: the rules for variables, and the named sets."""

from collections.abc import Callable, Iterable, Sequence
from itertools import chain

from exactspp.inputs.expressions import Constraint
from exactspp.inputs.messages import quoted
from exactspp.model import limits
from exactspp.model.definitions import Definition
from exactspp.model.errors import InputError, LimitError
from exactspp.model.names import is_name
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


def require_names(names: Sequence[str]) -> None:
    """Raise `InputError` unless the names can be one player's variables."""
    if not names:
        raise InputError("there are no variables. A player needs at least one.")
    _require_count(len(names))
    seen = set()
    for name in names:
        if not is_name(name):
            raise InputError(
                f"{quoted(name)} is not a variable name. A name is one word of letters, digits "
                "and _, such as x1, that does not start with a digit."
            )
        if name in seen:
            raise InputError(f"{quoted(name)} is declared twice. List each variable once.")
        seen.add(name)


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
