"""That the listed saddle points are all there are.

They form a product, so each player's half is treated alone. A cover parts that player's space into
cells, and in each cell whatever does as well as a saddle point is confined to one listed point.
"""

from collections.abc import Iterator, Sequence

from exactspp.checker import facts as rebuild
from exactspp.checker.copies import put
from exactspp.checker.directions import check_directions, is_linear_form
from exactspp.checker.errors import InvalidCertificate, require, within
from exactspp.checker.facts import Facts, Walls, components
from exactspp.checker.points import check_reply
from exactspp.checker.positivity import is_regular
from exactspp.checker.proofs import (
    Confinement,
    Cover,
    Identity,
    Isolation,
    Pins,
    Refutation,
    SaddlePair,
    Split,
    ZeroSum,
)
from exactspp.checker.refutation import check_refutation, check_zero_sum
from exactspp.model.arithmetic import collect
from exactspp.model.digits import Number, distinct_points
from exactspp.model.polynomials import Poly, variables_of
from exactspp.model.statement import Side, Statement

Halves = list[tuple[Number, ...]]  # one player's points


def all_points(
    problem: Statement, pairs: Sequence[SaddlePair], covers: Sequence[Cover]
) -> list[Halves]:
    """Return each player's halves of all saddle points. The pairs must have been checked."""
    found = []
    for side, cover in zip(problem.sides, covers, strict=True):
        with within(f"cover for {side.letter}"):
            found.append(_all_halves(problem, side, pairs, cover))
    return found


def cells(cover: Cover, walls: Walls = ()) -> Iterator[tuple[Walls, Isolation]]:
    """Yield each cell with the splits above it. Every point lies in one of them."""
    if isinstance(cover, Split):
        yield from cells(cover.negative, (*walls, (cover.polynomial, False)))
        yield from cells(cover.nonnegative, (*walls, (cover.polynomial, True)))
    else:
        yield walls, cover


def _all_halves(
    problem: Statement, side: Side, pairs: Sequence[SaddlePair], cover: Cover
) -> Halves:
    named = [pairs[k] for k in sorted(cell.pair for _, cell in cells(cover))]
    points = distinct_points([(p.constants, [p.point[i] for i in side.variables]) for p in named])
    require(len(points) == len(named), "the points of two cells are not proved to differ")
    for number, (walls, cell) in enumerate(cells(cover)):
        with within(f"cell {number}"):
            _check_cell(problem, side, pairs[cell.pair], walls, cell)
    return points


def _check_cell(
    problem: Statement, side: Side, pair: SaddlePair, walls: Walls, cell: Isolation
) -> None:
    """Any half x of a saddle point forms one with the pair's y*, and has the pair's value."""
    require(
        all(variables_of(wall) <= {*side.variables} for wall, _ in walls),
        "a split of the cover uses what is not the player's",
    )
    opponent = problem.opponent(side)
    constants, place = rebuild.with_room(problem, pair, len(cell.replies))
    for number, reply in enumerate(cell.replies):
        with within(f"reply {number}"):
            check_reply(problem, opponent, constants, reply, [])
    if cell.directions.all:
        check_directions(problem, opponent, constants, place, cell.directions)
    facts = rebuild.rivalry(problem, side, constants, place, cell.replies)
    facts = rebuild.with_slopes(facts, problem, side, place, cell.directions)
    own = pair.refutations[side.index] if constants is pair.constants else None
    check_confinement(rebuild.in_cell(facts, side, place, walls), cell.confinement, side, own)


def check_confinement(facts: Facts, proof: Confinement, side: Side, own: Refutation | None) -> None:
    """Return only if the player's variables are zero wherever the facts hold.

    `own` has been checked against the first of these facts, with the last of those strict.
    """
    if isinstance(proof, Split):
        negative, nonnegative = facts.cases(proof.polynomial)
        with within("negative case"):
            check_confinement(negative, proof.negative, side, own)
        with within("nonnegative case"):
            check_confinement(nonnegative, proof.nonnegative, side, own)
    elif isinstance(proof, ZeroSum):
        check_confinement(facts.with_zero(_zeros(facts, proof, own)), proof.then, side, own)
    elif isinstance(proof, Pins):
        require(_pinned(facts, proof) >= {*side.variables}, "a variable is not pinned")
    else:
        check_refutation(facts, proof)


def _zeros(facts: Facts, step: ZeroSum, own: Refutation | None) -> Iterator[Poly]:
    if step.terms is not None:
        check_zero_sum(facts, *step.terms)
        blocks = step.terms[0]
    elif isinstance(own, Identity):  # its positive term is now just one more that is not negative
        blocks = own.blocks
    else:
        raise InvalidCertificate("the pair has no single identity in the ring of this cell")
    if not all(0 <= k < len(blocks) and 0 <= i < len(blocks[k].basis) for k, i in step.zeros):
        raise InvalidCertificate("a zero is not an element of a block")
    return (rebuild.vanishing(facts, blocks[k], i) for k, i in step.zeros)


def _pinned(facts: Facts, pins: Pins) -> set[int]:
    """Return the variables that the groups show to be zero."""
    constants, zeros = facts.constants, dict[int, Poly]()
    for number, group in enumerate(pins.groups):
        with within(f"group {number}"):
            if not all(0 <= j < len(facts.equalities) for j in group):
                raise InvalidCertificate("a pin is not one of the equalities")
            forms = collect(put(facts.equalities[j], constants.ring, zeros) for j in group)
            require(all(is_linear_form(constants, f) for f in forms), "a pin is not a linear form")
            rows = [components(constants, form) for form in forms]
            require(is_regular(rows, constants), "the pins are not proved square and regular")
        zeros |= dict.fromkeys(set().union(*rows), constants.ring.constant(0))
    return set(zeros)
