"""When a maximum, a minimum or an absolute value needs no cases."""

from collections.abc import Sequence
from contextlib import suppress

from exactspp.checker.errors import InvalidCertificate
from exactspp.checker.points import check_value
from exactspp.model.constants import Constants
from exactspp.model.definitions import Definition, Operation
from exactspp.model.polynomials import Poly, rational


def branches(extremum: Definition) -> tuple[Poly, Poly]:
    """Return the two polynomials that it chooses between, in the order of its inequalities."""
    first, *rest = extremum.arguments
    return first, rest[0] if rest else -first


def is_opposed(definition: Definition, variable: int, poly: Poly) -> bool:
    """Whether the variable is an extremum, and poly ≥ 0 holds just if it holds on both branches.

    So it is for c - max(a, b) and c + min(a, b).
    """
    if not definition.is_extremum or not (slope := poly.derivative(variable)).is_constant():
        return False
    return rational(slope) > 0 if definition.operation == Operation.MIN else rational(slope) < 0


def extremum_value(
    constants: Constants, extremum: Definition, guesses: Sequence[Poly] = ()
) -> Poly:
    """Return the value of one whose arguments are scalars: the first right guess, or a branch.

    At an enclosed point the checker sees only some zeros, so it matters how a tie is written.
    """
    for guess in guesses:
        with suppress(InvalidCertificate):
            check_value(constants, extremum, guess)
            return guess
    first, second = branches(extremum)
    (ball,) = constants.enclose([first - second], 512)
    return second if (ball > 0 if extremum.operation == Operation.MIN else ball < 0) else first
