"""One function for each kind of claim. Each returns the claim only if the proof establishes it."""

from collections import defaultdict
from collections.abc import Sequence

from exactspp.checker import facts, wording
from exactspp.checker.completeness import all_halves, cells, check_cell
from exactspp.checker.conclusions import Claim
from exactspp.checker.copies import at_reply, images_of, originals, put
from exactspp.checker.errors import require, within
from exactspp.checker.points import (
    check_constants,
    check_constraints,
    check_coordinates,
    check_reply,
    check_values,
)
from exactspp.checker.positivity import first_positive_on
from exactspp.checker.proofs import (
    BoundsProof,
    Defined,
    EmptyProof,
    ExclusionProof,
    GapProof,
    Guarantee,
    KktProof,
    Matrix,
    Proof,
    SaddlePair,
    SaddleProof,
)
from exactspp.checker.refutation import check_refutation
from exactspp.model.arithmetic import collect, dot, subtract, widen
from exactspp.model.constants import Constants
from exactspp.model.statement import Side, Statement


def check(problem: Statement, proof: Proof) -> Claim:
    """Return what the proof establishes about the problem, or raise `InvalidCertificate`."""
    if not isinstance(proof, EmptyProof | KktProof):
        _check_defined(problem, proof.defined)
    match proof:
        case SaddleProof():
            return _saddle(problem, proof)
        case GapProof():
            return _gap(problem, proof)
        case EmptyProof():
            return _empty(problem, proof)
        case KktProof():
            return _kkt(problem, proof)
        case BoundsProof():
            return _bounds(problem, proof)
        case ExclusionProof():
            return _exclusion(problem, proof)


def _saddle(problem: Statement, proof: SaddleProof) -> Claim:
    """If (x, y) and (x', y') are saddle points then so is (x, y'), with the same value."""
    require(bool(proof.pairs), "no saddle point is given")
    covered = list(zip(problem.sides, proof.covers or (), strict=False))
    owned = defaultdict(list)
    for side, cover in covered:
        for walls, cell in cells(cover):
            owned[cell.pair].append((side, walls, cell))
    for number, pair in enumerate(proof.pairs):
        with within(f"pair {number}"):
            refuted = _check_pair(problem, pair)
            for side, walls, cell in owned[number]:
                with within(f"cell for {side.letter}"):
                    check_cell(problem, side, pair, refuted[side.index], walls, cell)
    halves = [all_halves(side, proof.pairs, cover) for side, cover in covered]
    return wording.saddle(problem, proof, halves or None)


def _gap(problem: Statement, proof: GapProof) -> Claim:
    """The value of a saddle point would be above the level, and below it."""
    first, second = proof.guarantees
    require((first.against, second.against) == (0, 1), "a gap needs guarantees against x, then y")
    require(first.level == second.level, "the two levels differ")
    _check_guarantees(problem, proof.guarantees)
    return wording.gap(problem, proof)


def _empty(problem: Statement, proof: EmptyProof) -> Claim:
    given = facts.inside(problem, Constants(problem.width()), [problem.sides[proof.side]])
    check_refutation(given, proof.refutation)
    return wording.empty(problem, proof)


def _kkt(problem: Statement, proof: KktProof) -> Claim:
    """L·G = I makes active gradients independent, so a saddle point would meet the facts."""
    require(not problem.definitions, "the KKT rule is only for polynomials")
    check_constants(proof.constants)
    for side, inverse, cuts in zip(problem.sides, proof.inverses, proof.cuts, strict=True):
        with within(f"inverse for {side.letter}"):
            _check_inverse(side, proof.constants, inverse)
        for number, cut in enumerate(cuts):
            with within(f"cut {number} for {side.letter}"):
                check_reply(problem, side, proof.constants, cut, problem.sides)
    points = [[cut.coordinates for cut in cuts] for cuts in proof.cuts]
    system = facts.kkt_system(problem, proof.constants, proof.inverses, points)
    check_refutation(system, proof.refutation)
    return wording.kkt(problem, proof)


def _bounds(problem: Statement, proof: BoundsProof) -> Claim:
    require(bool(proof.guarantees), "no guarantee is given")
    _check_guarantees(problem, proof.guarantees)
    return wording.bounds(problem, proof)


def _exclusion(problem: Statement, proof: ExclusionProof) -> Claim:
    """Throughout the region, a constraint fails or the reply does better."""
    side, constants = problem.sides[proof.side], proof.constants
    require(
        len(proof.region) == problem.size and all(low <= high for low, high in proof.region),
        "the region is not one interval for each variable",
    )
    check_constants(constants)
    broken = None
    if proof.reply is None:
        own = list(originals(problem, constants.ring, side.definitions))
        violations = [(-c.poly, c) for c in problem.conditions(side)]
        violations += [(c.poly, c) for _, c in violations if c.is_equality]
        found = first_positive_on(proof.region, (p for p, _ in violations), constants, own)
        require(found is not None, "no constraint is proved to fail throughout the region")
        broken = None if found is None else violations[found][1]
    else:
        check_reply(problem, side, constants, proof.reply, [])
        objective, target = problem.polynomial, constants.ring
        given = images_of(problem, side, proof.reply.coordinates, proof.reply.values)
        images, fresh = at_reply(problem, target, given, 0)
        gain = side.sign * subtract(widen(objective, target), put(objective, target, images))
        copies = [*originals(problem, target, problem.numbered), *fresh]
        require(
            first_positive_on(proof.region, [gain], constants, copies) is not None,
            "the reply is not proved better throughout the region",
        )
    return wording.exclusion(problem, proof, broken)


def _check_defined(problem: Statement, defined: Defined) -> None:
    """Return only if F has a value on all of X × Y. Else the facts of a copy could be false."""
    numbers = problem.objective_definitions
    require(len(defined) == len(numbers), "there is not one entry for each definition of F")
    # zip stops at once for a polynomial, before any facts are built.
    for i, refutation, lacking in zip(numbers, defined, facts.without_value(problem), strict=False):
        with within(f"value of @{i - problem.size + 1}"):
            require((lacking is None) == (refutation is None), "a proof is missing, or needless")
            if lacking is not None and refutation is not None:
                check_refutation(lacking, refutation)


def _check_pair(problem: Statement, pair: SaddlePair) -> list[facts.Facts]:
    """Return the facts that are refuted for each player."""
    require(len(pair.point) == problem.size, "the point has the wrong number of coordinates")
    check_constants(pair.constants)
    for side in problem.sides:
        with within(side.letter):
            check_coordinates(side, pair.constants, [pair.point[i] for i in side.variables], [])
    check_values(problem, pair.constants, dict(enumerate(pair.place)), pair.values)
    for side in problem.sides:
        with within(side.letter):
            check_constraints(side, pair.constants, dict(enumerate(pair.place)))
    refuted = []
    for side, refutation in zip(problem.sides, pair.refutations, strict=True):
        with within(f"proof for {side.letter}"):
            refuted.append(facts.improvement(problem, side, pair.constants, pair.place))
            check_refutation(refuted[-1], refutation)
    return refuted


def _check_guarantees(problem: Statement, guarantees: Sequence[Guarantee]) -> None:
    for number, guarantee in enumerate(guarantees):
        with within(f"guarantee {number}"):
            _check_guarantee(problem, guarantee)


def _check_guarantee(problem: Statement, guarantee: Guarantee) -> None:
    side, constants = problem.sides[guarantee.against], guarantee.constants
    weights = guarantee.weights
    require(bool(guarantee.replies), "no reply is given")
    if weights is not None:
        require(len(weights) == len(guarantee.replies), "there is not one weight for each reply")
        require(all(weight >= 0 for weight in weights), "a weight is negative")
        require(sum(weights) == 1, "the weights do not sum to one")
    check_constants(constants)
    # A strategy is chosen before the opponent moves; a reply may depend on that move.
    seen = [side] if weights is None else []
    for number, reply in enumerate(guarantee.replies):
        with within(f"reply {number}"):
            check_reply(problem, problem.opponent(side), constants, reply, seen)
    resists = facts.resistance(
        problem, side, guarantee.level, constants, guarantee.replies, weights
    )
    check_refutation(resists, guarantee.refutation)


def _check_inverse(side: Side, constants: Constants, inverse: Matrix) -> None:
    count, target = len(side.constraints), constants.ring
    require(
        [len(row) for row in inverse] == [len(side.variables) + count] * count,
        "the matrix has the wrong shape",
    )
    for j, column in enumerate(facts.constraint_matrix(side)):
        used = [k for k, entry in enumerate(column) if entry]
        entries = collect(widen(column[k], target) for k in used)
        for i, row in enumerate(inverse):
            product = dot(target, [row[k] for k in used], entries)
            require(product == int(i == j), "its product with G is not I")
