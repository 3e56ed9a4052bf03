"""That a player can leave its point in some directions, or come arbitrarily close to that."""

from collections import defaultdict
from collections.abc import Sequence

from exactspp.checker.copies import Images, put
from exactspp.checker.errors import require, within
from exactspp.checker.proofs import Directions
from exactspp.checker.rivalry import linear_form
from exactspp.model.arithmetic import collect, derivative, dot
from exactspp.model.constants import Constants
from exactspp.model.polynomials import Poly, variables_of
from exactspp.model.statement import Side, Statement


def check_directions(
    problem: Statement, side: Side, constants: Constants, place: Sequence[Poly], given: Directions
) -> None:
    """Return only if each line, either way, and each ray is a limit of feasible directions.

    Those are w + s·inward for s > 0: a short step keeps every flat constraint, and enters every
    curved one.
    """
    is_linear = (linear_form(constants, direction) is not None for direction in given.all)
    require(all(is_linear), "a direction is not a linear form")
    moving = {i for form in given.all for i in variables_of(form) if i < constants.first}
    require(moving <= {*side.variables}, "a direction moves what is not the opponent's")
    require(
        all(moving.isdisjoint(definition.uses) for definition in problem.definitions),
        "a direction moves a definition",
    )
    normals, curved = _active(side, constants, dict(enumerate(place)), moving)
    count = len(side.equalities)
    require(all(j >= count for j in curved), "a direction moves along a curved equality")
    signs: dict[int, int | None] = {}
    for number, direction in enumerate(given.all):
        signs = _slope_signs(constants, normals, direction)
        is_line = number < len(given.lines)
        with within(f"direction {number}"):
            require(
                all(s == 0 or (s == 1 and j >= count and not is_line) for j, s in signs.items()),
                "it is not proved to keep the active constraints",
            )
    require(
        all(given.inward is not None and signs.get(j) == 1 for j in curved),
        "no direction is proved to lead inside the curved constraints",
    )


def _active(
    side: Side, constants: Constants, images: Images, moving: set[int]
) -> tuple[dict[int, dict[int, Poly]], list[int]]:
    """Return the active constraints' slopes by variable, and the numbers of those that curve."""
    normals, curved, target = defaultdict[int, dict[int, Poly]](dict), [], constants.ring
    for j, g in enumerate(side.constraints):
        if (used := moving & variables_of(g)) and constants.sign(put(g, target, images)) != 1:
            slopes = collect(derivative(g, i) for i in used)
            curved += [j] if any(not moving.isdisjoint(variables_of(s)) for s in slopes) else []
            for i, slope in zip(used, collect(put(s, target, images) for s in slopes), strict=True):
                normals[i][j] = slope
    return normals, curved


def _slope_signs(
    constants: Constants, normals: dict[int, dict[int, Poly]], direction: Poly
) -> dict[int, int | None]:
    """Return the sign of the slope of each active constraint that the direction may change."""
    products = defaultdict(list)
    for i, step in (linear_form(constants, direction) or {}).items():
        for j, slope in normals[i].items():
            products[j].append((step, slope))
    return {
        j: constants.sign(dot(constants.ring, *zip(*pairs, strict=True)))
        for j, pairs in products.items()
    }
