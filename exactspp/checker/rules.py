"""One function for each kind of claim. Each returns the claim only if the proof establishes it."""

from collections.abc import Sequence
from functools import partial

from exactspp.checker import facts, wording
from exactspp.checker.conclusions import Claim
from exactspp.checker.copies import Images, at_reply, images_of, originals, put
from exactspp.checker.errors import require, within
from exactspp.checker.positivity import any_positive_on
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
    Reply,
    SaddlePair,
    SaddleProof,
    Values,
)
from exactspp.checker.refutation import check_refutation
from exactspp.model.arithmetic import collect, dot, is_irreducible, subtract, widen
from exactspp.model.constants import Constants
from exactspp.model.definitions import Definition, Operation
from exactspp.model.polynomials import Poly, variables_of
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
    given = facts.inside(problem, Constants(problem.width()), [problem.sides[proof.side]])
    check_refutation(given, proof.refutation)
    return wording.empty(problem, proof)


def _kkt(problem: Statement, proof: KktProof) -> Claim:
    """L·G = I makes active gradients independent, so a saddle point would meet the facts."""
    require(not problem.definitions, "the KKT rule is only for polynomials")
    _check_constants(proof.constants)
    for side, inverse, cuts in zip(problem.sides, proof.inverses, proof.cuts, strict=True):
        with within(f"inverse for {side.letter}"):
            _check_inverse(side, proof.constants, inverse)
        for number, cut in enumerate(cuts):
            with within(f"cut {number} for {side.letter}"):
                _check_reply(problem, side, proof.constants, cut, problem.sides)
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
        own = list(originals(problem, constants.ring, side.definitions))
        violations = [-g for g in side.constraints] + list(side.equalities)
        violations += [-d.arguments[0] for _, _, d in own if d.is_even_root]
        require(
            any_positive_on(proof.region, violations, constants, own),
            "no constraint is proved to fail throughout the region",
        )
    else:
        _check_reply(problem, side, constants, proof.reply, [])
        objective, target = problem.polynomial, constants.ring
        given = images_of(problem, side, proof.reply.coordinates, proof.reply.values)
        images, fresh = at_reply(problem, target, given, 0)
        gain = side.sign * subtract(widen(objective, target), put(objective, target, images))
        copies = [*originals(problem, target, problem.numbered), *fresh]
        require(
            any_positive_on(proof.region, [gain], constants, copies),
            "the reply is not proved better throughout the region",
        )
    return wording.exclusion(problem, proof)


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


def _check_pair(problem: Statement, pair: SaddlePair) -> None:
    _check_constants(pair.constants)
    require(len(pair.point) == problem.size, "the point has the wrong number of coordinates")
    for side in problem.sides:
        with within(side.letter):
            _check_coordinates(side, pair.constants, [pair.point[i] for i in side.variables], [])
    _check_values(problem, pair.constants, dict(enumerate(pair.place)), pair.values)
    for side in problem.sides:
        with within(side.letter):
            _check_constraints(side, pair.constants, dict(enumerate(pair.place)))
    for side, refutation in zip(problem.sides, pair.refutations, strict=True):
        with within(f"proof for {side.letter}"):
            better = facts.improvement(problem, side, pair.constants, pair.place)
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
            _check_reply(problem, problem.opponent(side), constants, reply, seen)
    resists = facts.resistance(
        problem, side, guarantee.level, constants, guarantee.replies, weights
    )
    check_refutation(resists, guarantee.refutation)


def _check_reply(
    problem: Statement, side: Side, constants: Constants, reply: Reply, seen: Sequence[Side]
) -> None:
    """Return only if the reply lies in the side's set whenever the `seen` players are in theirs."""
    is_map = _check_coordinates(side, constants, reply.coordinates, seen)
    images = images_of(problem, side, reply.coordinates, reply.values)
    _check_values(problem, constants, images, reply.values)
    if not is_map:
        require(not reply.landing, "a point takes no landing proofs")
        require(all(i in images for i in side.definitions), "a definition of the set has no value")
        _check_constraints(side, constants, images)
        return
    require(not side.definitions, "a map must land in a set without definitions")
    escapes = facts.leaving(facts.inside(problem, constants, seen), side, reply.coordinates)
    count = 2 * len(side.equalities) + len(side.inequalities)
    require(len(reply.landing) == count, "wrong number of landing proofs")
    for number, (escape, refutation) in enumerate(zip(escapes, reply.landing, strict=True)):
        with within(f"landing proof {number}"):
            check_refutation(escape, refutation)


def _check_coordinates(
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


def _check_values(problem: Statement, constants: Constants, images: Images, values: Values) -> None:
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


def _check_constraints(side: Side, constants: Constants, images: Images) -> None:
    for number, h in enumerate(side.equalities):
        value = constants.reduce(put(h, constants.ring, images))
        require(not value, f"equality {number} is not proved to hold")
    for number, g in enumerate(side.inequalities):
        sign = constants.sign(put(g, constants.ring, images))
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
