"""One function for each kind of claim. Each returns the claim only if the proof establishes it."""

from collections.abc import Sequence

from exactspp.checker import facts, wording
from exactspp.checker.conclusions import Claim
from exactspp.checker.errors import require, within
from exactspp.checker.positivity import any_positive_on
from exactspp.checker.proofs import (
    BoundsProof,
    EmptyProof,
    ExclusionProof,
    GapProof,
    Guarantee,
    KktProof,
    Matrix,
    Proof,
    Reply,
    SaddlePair,
    SaddleProof,
)
from exactspp.checker.refutation import check_refutation
from exactspp.model.arithmetic import collect, dot, is_irreducible, subtract, widen
from exactspp.model.constants import Constants
from exactspp.model.polynomials import variables_of
from exactspp.model.statement import Side, Statement


def check(problem: Statement, proof: Proof) -> Claim:
    """Return what the proof establishes about the problem, or raise `InvalidCertificate`."""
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
    for number, pair in enumerate(proof.pairs):
        with within(f"pair {number}"):
            _check_pair(problem, pair)
    return wording.saddle(problem, proof)


def _gap(problem: Statement, proof: GapProof) -> Claim:
    """The value of a saddle point would be above the level, and below it."""
    first, second = proof.guarantees
    require((first.against, second.against) == (0, 1), "a gap needs guarantees against x, then y")
    require(first.level == second.level, "the two levels differ")
    _check_guarantees(problem, proof.guarantees)
    return wording.gap(problem, proof)


def _empty(problem: Statement, proof: EmptyProof) -> Claim:
    given = facts.membership(Constants(problem.size), [problem.sides[proof.side]])
    check_refutation(given, proof.refutation)
    return wording.empty(problem, proof)


def _kkt(problem: Statement, proof: KktProof) -> Claim:
    """L·G = I makes active gradients independent, so a saddle point would meet the facts."""
    _check_constants(proof.constants)
    for side, inverse, cuts in zip(problem.sides, proof.inverses, proof.cuts, strict=True):
        with within(f"inverse for {side.letter}"):
            _check_inverse(side, proof.constants, inverse)
        for number, cut in enumerate(cuts):
            with within(f"cut {number} for {side.letter}"):
                _check_reply(side, proof.constants, cut, problem.sides)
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
    _check_constants(constants)
    require(
        len(proof.region) == problem.size and all(low <= high for low, high in proof.region),
        "the region is not one interval for each variable",
    )
    if proof.reply is None:
        violations = [-g for g in side.constraints] + list(side.equalities)
        require(
            any_positive_on(proof.region, violations, constants),
            "no constraint is proved to fail throughout the region",
        )
    else:
        _check_reply(side, constants, proof.reply, [])
        replied = facts.at(problem.polynomial, constants, side.variables, proof.reply.coordinates)
        gain = side.sign * subtract(widen(problem.polynomial, constants.ring), replied)
        require(
            any_positive_on(proof.region, [gain], constants),
            "the reply is not proved better throughout the region",
        )
    return wording.exclusion(problem, proof)


def _check_pair(problem: Statement, pair: SaddlePair) -> None:
    _check_constants(pair.constants)
    require(len(pair.point) == problem.size, "the point has the wrong number of coordinates")
    for side in problem.sides:
        with within(side.letter):
            own = Reply(tuple(pair.point[i] for i in side.variables))
            _check_reply(side, pair.constants, own, [])
    for side, refutation in zip(problem.sides, pair.refutations, strict=True):
        with within(f"proof for {side.letter}"):
            better = facts.improvement(problem, side, pair.constants, pair.point)
            check_refutation(better, refutation)


def _check_guarantees(problem: Statement, guarantees: Sequence[Guarantee]) -> None:
    for number, guarantee in enumerate(guarantees):
        with within(f"guarantee {number}"):
            _check_guarantee(problem, guarantee)


def _check_guarantee(problem: Statement, guarantee: Guarantee) -> None:
    side, constants = problem.sides[guarantee.against], guarantee.constants
    weights = guarantee.weights
    _check_constants(constants)
    require(bool(guarantee.replies), "no reply is given")
    if weights is not None:
        require(len(weights) == len(guarantee.replies), "there is not one weight for each reply")
        require(all(weight >= 0 for weight in weights), "a weight is negative")
        require(sum(weights) == 1, "the weights do not sum to one")
    # A strategy is chosen before the opponent moves; a reply may depend on that move.
    seen = [side] if weights is None else []
    for number, reply in enumerate(guarantee.replies):
        with within(f"reply {number}"):
            _check_reply(problem.opponent(side), constants, reply, seen)
    points = [reply.coordinates for reply in guarantee.replies]
    resists = facts.resistance(problem, side, guarantee.level, constants, points, weights)
    check_refutation(resists, guarantee.refutation)


def _check_reply(side: Side, constants: Constants, reply: Reply, seen: Sequence[Side]) -> None:
    """Return only if the reply lies in the side's set whenever the `seen` players are in theirs."""
    require(len(reply.coordinates) == len(side.variables), "wrong number of coordinates")
    used = {i for p in reply.coordinates for i in variables_of(p) if i < constants.first}
    require(
        used <= {i for player in seen for i in player.variables},
        "a coordinate depends on a variable that it may not use",
    )
    if used:
        escapes = facts.leaving(facts.membership(constants, seen), side, reply.coordinates)
        count = 2 * len(side.equalities) + len(side.inequalities)
        require(len(reply.landing) == count, "wrong number of landing proofs")
        for number, (escape, refutation) in enumerate(zip(escapes, reply.landing, strict=True)):
            with within(f"landing proof {number}"):
                check_refutation(escape, refutation)
        return
    require(not reply.landing, "a point takes no landing proofs")
    for number, h in enumerate(side.equalities):
        value = constants.reduce(facts.at(h, constants, side.variables, reply.coordinates))
        require(not value, f"equality {number} is not proved to hold")
    for number, g in enumerate(side.inequalities):
        sign = constants.sign(facts.at(g, constants, side.variables, reply.coordinates))
        require(sign in (0, 1), f"inequality {number} is not proved to hold")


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


def _check_constants(constants: Constants) -> None:
    """Return only if the constants are real numbers that satisfy their equations."""
    equations = constants.equations
    require(len(equations) == len(constants.box), "there is not one equation for each constant")
    require(all(map(constants.is_scalar, equations)), "an equation of the constants has a variable")
    if len(equations) == 1:
        require(
            is_irreducible(equations[0]), "the polynomial of the number field is not irreducible"
        )
    require(constants.is_isolated(), "the box is not proved to hold exactly one solution")
