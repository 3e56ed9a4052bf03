"""The values of a problem's definitions at a point."""

from collections.abc import Sequence
from functools import partial

from flint import arb, fmpq

from exactspp.checker.copies import Images, put
from exactspp.checker.errors import InvalidCertificate
from exactspp.checker.points import check_value
from exactspp.checker.proofs import Reply
from exactspp.model.constants import Constants
from exactspp.model.polynomials import Poly, enclose, terms
from exactspp.model.precision import LOCK, precision
from exactspp.model.statement import Side, Statement


def approx_place(problem: Statement, point: Sequence[fmpq], bits: int) -> list[fmpq] | None:
    """Return the point and then each definition's value there, or None at a pole.

    A negative radicand counts as zero, since rounding may put a point just outside its set.
    """
    if not problem.definitions:
        return list(point)
    with LOCK, precision(bits + 64):
        balls = list(map(arb, point))
        for definition in problem.definitions:
            arguments = [enclose(terms(a), balls).mid() for a in definition.arguments]
            balls.append(definition.enclosure(arguments))
            if not balls[-1].is_finite():
                return None
            balls[-1] = balls[-1].mid()
    return [*point, *(ball.fmpq() for ball in balls[problem.size :])]


def has_true_values(problem: Statement, constants: Constants, place: Sequence[Poly]) -> bool:
    """Whether the checker accepts the values that follow a point's coordinates, as far as given."""
    there = partial(put, target=constants.ring, images=dict(enumerate(place)))
    try:
        for definition, value in zip(problem.definitions, place[problem.size :], strict=False):
            check_value(constants, definition.mapped(there), value)
    except InvalidCertificate:
        return False
    return True


def as_reply(problem: Statement, side: Side, images: Images) -> Reply:
    """Return a player's point with the values that are known there."""
    coordinates = tuple(images[i] for i in side.variables)
    return Reply(coordinates, (), tuple(map(images.get, problem.numbered)))
