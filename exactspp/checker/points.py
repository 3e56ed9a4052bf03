"""That constants exist, and that points and maps lie in their sets with the values given."""

from collections.abc import Sequence
from functools import partial

from exactspp.checker import facts
from exactspp.checker.copies import Images, images_of, put
from exactspp.checker.errors import require, within
from exactspp.checker.proofs import Reply, Values
from exactspp.checker.refutation import check_refutation
from exactspp.model.arithmetic import collect, is_irreducible
from exactspp.model.constants import Constants
from exactspp.model.definitions import Definition, Operation
from exactspp.model.polynomials import Poly, variables_of
from exactspp.model.statement import Side, Statement


def check_reply(
    problem: Statement, side: Side, constants: Constants, reply: Reply, seen: Sequence[Side]
) -> None:
    """Return only if the reply lies in the side's set whenever the `seen` players are in theirs."""
    is_map = check_coordinates(side, constants, reply.coordinates, seen)
    images = images_of(problem, side, reply.coordinates, reply.values)
    check_values(problem, constants, images, reply.values)
    if not is_map:
        require(not reply.landing, "a point takes no landing proofs")
        require(all(i in images for i in side.definitions), "a definition of the set has no value")
        check_constraints(side, constants, images)
        return
    require(not side.definitions, "a map must land in a set without definitions")
    count = 2 * len(side.equalities) + len(side.inequalities)
    require(len(reply.landing) == count, "wrong number of landing proofs")
    escapes = facts.leaving(facts.inside(problem, constants, seen), side, reply.coordinates)
    for number, (escape, refutation) in enumerate(zip(escapes, reply.landing, strict=True)):
        with within(f"landing proof {number}"):
            check_refutation(escape, refutation)


def check_coordinates(
    side: Side, constants: Constants, coordinates: Sequence[Poly], seen: Sequence[Side]
) -> bool:
    """Return whether they use a variable, which must then be one of the `seen` players'."""
    require(len(coordinates) == len(side.variables), "wrong number of coordinates")
    used = {i for p in coordinates for i in variables_of(p) if i < constants.first}
    require(
        used <= {i for player in seen for i in player.variables},
        "a coordinate depends on a variable that it may not use",
    )
    return bool(used)


def check_values(problem: Statement, constants: Constants, images: Images, values: Values) -> None:
    """Return only if each value that is given is its definition's, at the images."""
    require(len(values) == len(problem.definitions), "there is not one value for each definition")
    for number, (definition, value) in enumerate(zip(problem.definitions, values, strict=True), 1):
        if value is not None:
            with within(f"@{number}"):
                there = definition.mapped(partial(put, target=constants.ring, images=images))
                check_value(constants, there, value)


def check_value(constants: Constants, definition: Definition, value: Poly) -> None:
    """Return only if the definition's arguments are scalars at which it has this value."""
    require(
        all(map(constants.is_scalar, (value, *definition.arguments))),
        "a value is given for what is not a number",
    )
    signs = [constants.sign(g) for g in definition.inequalities(value)]
    require(set(signs) <= {0, 1}, "the value is not proved to be on the right branch")
    if definition.operation == Operation.QUOTIENT:
        sign = constants.sign(definition.arguments[1])
        require(sign in (-1, 1), "the denominator is not proved to differ from zero")
    require(
        0 in signs if definition.is_extremum else not constants.reduce(definition.equality(value)),
        "the value is not proved to be the definition's",
    )


def check_constraints(side: Side, constants: Constants, images: Images) -> None:
    equalities, inequalities = (
        collect(put(g, constants.ring, images) for g in group)
        for group in (side.equalities, side.inequalities)
    )
    for number, value in enumerate(equalities):
        require(not constants.reduce(value), f"equality {number} is not proved to hold")
    for number, value in enumerate(inequalities):
        require(constants.sign(value) in (0, 1), f"inequality {number} is not proved to hold")


def check_constants(constants: Constants) -> None:
    """Return only if the constants are real numbers that satisfy their equations."""
    equations = constants.equations
    require(len(equations) == len(constants.box), "there is not one equation for each constant")
    require(all(map(constants.is_scalar, equations)), "an equation of the constants has a variable")
    if len(equations) == 1:
        require(
            is_irreducible(equations[0]), "the polynomial of the number field is not irreducible"
        )
    require(constants.is_isolated(), "the box is not proved to hold exactly one solution")
