"""The values of a problem's definitions at a point."""

from collections.abc import Sequence

from flint import arb, fmpq

from exactspp.checker.copies import Images
from exactspp.checker.proofs import Reply
from exactspp.model.polynomials import enclose, terms
from exactspp.model.precision import precision
from exactspp.model.statement import Side, Statement


def approx_place(problem: Statement, point: Sequence[fmpq], bits: int) -> list[fmpq] | None:
    """Return the point and then each definition's value there, or None at a pole.

    A negative radicand counts as zero, since rounding may put a point just outside its set.
    """
    if not problem.definitions:
        return list(point)
    with precision(bits + 64):
        balls = list(map(arb, point))
        for definition in problem.definitions:
            arguments = [enclose(terms(a), balls).mid() for a in definition.arguments]
            balls.append(definition.enclosure(arguments))
            if not balls[-1].is_finite():
                return None
            balls[-1] = balls[-1].mid()
    return [*point, *(ball.fmpq() for ball in balls[problem.size :])]


def as_reply(problem: Statement, side: Side, images: Images) -> Reply:
    """Return a player's point with the values that are known there."""
    coordinates = tuple(images[i] for i in side.variables)
    return Reply(coordinates, (), tuple(map(images.get, problem.numbered)))
