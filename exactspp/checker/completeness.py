"""That the listed saddle points are all there are.

They form a product, so each player's half is treated alone. A cover parts that player's space into
cells, and in each cell whatever does as well as a saddle point is confined to one listed point.
"""

from collections.abc import Iterator, Sequence

from exactspp.checker import rivalry
from exactspp.checker.directions import check_directions
from exactspp.checker.errors import InvalidCertificate, require, within
from exactspp.checker.facts import Facts, improvement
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
    Steps,
    ZeroSum,
)
from exactspp.checker.refutation import check_refutation, check_steps, check_zero_sum
from exactspp.checker.rivalry import Walls
from exactspp.model.arithmetic import collect
from exactspp.model.digits import Number, distinct_points
from exactspp.model.polynomials import Poly, variables_of
from exactspp.model.statement import Side, Statement


def all_halves(side: Side, pairs: Sequence[SaddlePair], cover: Cover) -> list[tuple[Number, ...]]:
    """Return the player's point in each cell. None may be left out as too close to another."""
    named = [pairs[k] for k in sorted(cell.pair for _, cell in cells(cover))]
    points = distinct_points([(p.constants, [p.point[i] for i in side.variables]) for p in named])
    require(len(points) == len(named), "the points of two cells are not proved to differ")
    return points


def cells(cover: Cover, walls: Walls = ()) -> Iterator[tuple[Walls, Isolation]]:
    """Yield each cell with the splits above it. Every point lies in one of them."""
    if isinstance(cover, Split):
        yield from cells(cover.negative, (*walls, (cover.polynomial, False)))
        yield from cells(cover.nonnegative, (*walls, (cover.polynomial, True)))
    else:
        yield walls, cover


def check_cell(
    problem: Statement, side: Side, pair: SaddlePair, better: Facts, walls: Walls, cell: Isolation
) -> None:
    """Any half x of a saddle point forms one with the pair's y*, and has the pair's value.

    The pair must have been checked, with its refutation of the facts `better`.
    """
    require(
        all(variables_of(wall) <= {*side.variables} for wall, _ in walls),
        "a split of the cover uses what is not the player's",
    )
    opponent, own = problem.opponent(side), None
    constants, place = rivalry.with_room(problem, pair, len(cell.replies))
    if constants is pair.constants:
        own = pair.refutations[side.index]
    else:
        better = improvement(problem, side, constants, place)
    for number, reply in enumerate(cell.replies):
        with within(f"reply {number}"):
            check_reply(problem, opponent, constants, reply, [])
    if cell.directions.all:
        check_directions(problem, opponent, constants, place, cell.directions)
    facts = rivalry.cell_facts(better, problem, side, place, walls, cell)
    check_confinement(facts, cell.confinement, side, own)


def check_confinement(facts: Facts, proof: Confinement, side: Side, own: Refutation | None) -> None:
    """Return only if the player's variables are zero wherever the facts hold.

    `own` has been checked against the first of these facts, with the last of those strict.
    """
    if isinstance(proof, Steps):
        check_confinement(check_steps(facts, proof.steps), proof.then, side, own)
    elif isinstance(proof, Split):
        negative, nonnegative = facts.cases(proof.polynomial)
        with within("negative case"):
            check_confinement(negative, proof.negative, side, own)
        with within("nonnegative case"):
            check_confinement(nonnegative, proof.nonnegative, side, own)
    elif isinstance(proof, ZeroSum):
        collect(facts.equalities)  # limited as a whole
        if proof.terms is not None:
            check_zero_sum(facts, *proof.terms)
        check_confinement(facts.with_zero(zeros_of(facts, proof, own)), proof.then, side, own)
    elif isinstance(proof, Pins):
        require(_pinned(facts, proof) >= {*side.variables}, "a variable is not pinned")
    else:
        check_refutation(facts, proof)


def zeros_of(facts: Facts, step: ZeroSum, own: Refutation | None) -> Iterator[Poly]:
    """Yield the equalities that a zero sum gives."""
    if step.terms is not None:
        blocks = step.terms[0]
    elif isinstance(own, Identity):  # its positive term is now just one more that is not negative
        blocks = own.blocks
    else:
        raise InvalidCertificate("the pair has no single identity in the ring of this cell")
    for k, i in step.zeros:
        if not (0 <= k < len(blocks) and 0 <= i < len(blocks[k].basis)):
            raise InvalidCertificate("a zero is not an element of a block")
        yield rivalry.vanishing(facts, blocks[k], i)


def _pinned(facts: Facts, pins: Pins) -> set[int]:
    """Return the variables that the groups show to be zero."""
    constants, zeros = facts.constants, set[int]()
    for number, group in enumerate(pins.groups):
        with within(f"group {number}"):
            if not all(0 <= j < len(facts.equalities) for j in group):
                raise InvalidCertificate("a pin is not one of the equalities")
            forms = [constants.linear_form(facts.equalities[j], zeros) for j in set(group)]
            require(None not in forms, "a pin is not a linear form")
            rows = [form for form in forms if form is not None]
            require(
                len(rows) == len(group) and is_regular(rows, constants),
                "the pins are not proved square and regular",
            )
        zeros.update(*rows)
    return zeros
