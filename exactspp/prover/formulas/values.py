"""The exact values of the definitions that some exact points settle."""

from collections.abc import Sequence
from functools import partial

from flint import arb

from exactspp.algebra.extrema import branches
from exactspp.algebra.rewriting import Renumbering
from exactspp.checker.copies import Images, put
from exactspp.model.constants import Constants
from exactspp.model.definitions import Definition, Operation
from exactspp.model.polynomials import Poly, embed, enclose, height, rational, ring, terms
from exactspp.model.precision import LOCK, precision
from exactspp.model.statement import Statement
from exactspp.prover.roots import describe
from exactspp.recognition.rationals import exactly


def with_values(
    problem: Statement, constants: Constants, points: Sequence[Images], first: int
) -> tuple[Constants, list[Images]]:
    """Return the points with those values, in a ring whose constants begin at `first`.

    An irrational root is a further constant. If those cannot be told apart, no value is given.
    """
    outward = Renumbering(constants, first)
    plain = outward.constants, [{i: outward(p) for i, p in point.items()} for point in points]
    if not problem.definitions:
        return plain
    scalars = [scalar for point in points for scalar in point.values()]
    bits = 512 + 8 * max(map(height, scalars), default=0)
    with LOCK, precision(bits + 64):
        unknowns = _Unknowns(problem, plain[0], len(points), bits)
        valued = list(map(unknowns.completed, plain[1]))
    equations = [embed(e, ring(len(unknowns.balls)), -first) for e in unknowns.equations]
    if len(equations) == len(constants.box):
        found = plain[0], list(plain[0].ring.gens()[first:])
    else:
        values = list(map(exactly, unknowns.balls.values()))
        found = describe(first, equations, values, bits, ()) or (plain[0], [])
    if len(found[1]) < len(equations):
        return plain
    exact = {i: embed(scalar, unknowns.ring) for i, scalar in enumerate(found[1], first)}
    settle = partial(put, target=unknowns.ring, images=exact)
    return found[0], [
        {i: embed(settle(scalar), found[0].ring) for i, scalar in point.items()} for point in valued
    ]


class _Unknowns:
    """Some constants and further ones, each with its equation and its digits."""

    def __init__(self, problem: Statement, constants: Constants, points: int, bits: int) -> None:
        self._problem, first = problem, constants.first
        self.ring = ring(constants.ring.nvars() + points * len(problem.definitions))
        self.equations = [embed(equation, self.ring) for equation in constants.equations]
        given = constants.enclose(constants.ring.gens()[first:], bits + 64)
        self.balls = {i: ball.mid() for i, ball in enumerate(given, first)}
        self._first, self._known = first, dict[object, Poly]()

    def completed(self, point: Images) -> Images:
        images = {i: embed(scalar, self.ring) for i, scalar in point.items()}
        for i, definition in self._problem.numbered.items():
            if definition.uses <= images.keys():
                there = definition.mapped(partial(put, target=self.ring, images=images))
                if (value := self._value(there)) is not None:
                    images[i] = value
        return images

    def _value(self, definition: Definition) -> Poly | None:
        if definition.is_extremum:
            pick = min if definition.operation == Operation.MIN else max
            return pick(branches(definition), key=self._digits)
        last = definition.arguments[-1]
        if not last:
            return last if definition.degree else None
        if not definition.degree and last.is_constant():
            return definition.arguments[0] / rational(last)
        if (key := definition.key) not in self._known:
            ball = definition.enclosure(list(map(self._digits, definition.arguments)))
            if not ball.is_finite():
                return None
            number = self._first + len(self.balls)
            self.balls[number], self._known[key] = ball.mid(), self.ring.gen(number)
            self.equations.append(definition.equality(self._known[key]))
        return self._known[key]

    def _digits(self, scalar: Poly) -> arb:
        return enclose(terms(scalar), self.balls).mid()
