"""What an accepted proof says. Only `rules` makes a claim with these, after its checks."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, product

from exactspp.checker import facts, proofs
from exactspp.checker.conclusions import Bracket, Claim, Point, Status, Strategy
from exactspp.model.constants import Constants
from exactspp.model.digits import Number, distinct_points, rational_text
from exactspp.model.names import shown
from exactspp.model.polynomials import Poly, fraction, text, variables_of
from exactspp.model.statement import Condition, Statement

_MOST_LISTED = 12


def acceptance(claim: Claim) -> str:
    """Return the problem and the claim, as `exactspp verify` prints them."""
    return f"{claim.problem}\n\nAccepted. {claim}"


def saddle(
    problem: Statement, proof: proofs.SaddleProof, halves: list[list[tuple[Number, ...]]] | None
) -> Claim:
    """`halves` has each player's points, if those are proved to be all."""
    pair = proof.pairs[0]
    value = Number(
        pair.constants,
        facts.at(problem.polynomial, pair.constants, range(problem.width()), pair.place),
    )
    xs, ys = halves or (
        distinct_points([(p.constants, [p.point[i] for i in side.variables]) for p in proof.pairs])
        for side in problem.sides
    )
    points = tuple(Point(x, y) for x, y in product(xs, ys))
    if alone := problem.lone_player:
        head = f"The global {('minimum', 'maximum')[alone.index]} of F is {value}, attained at"
    else:
        noun = f"{'' if halves else 'at least '}{len(points)} saddle points"
        noun = "a saddle point" if len(points) == 1 else noun
        head = f"F has {noun} with value {value}, at"
    lines = (_point(problem, range(problem.size), point.x + point.y) for point in points)
    is_complete = halves is not None
    statement = f"{_listing(head, lines, len(points))}\n{extent(problem, len(points), is_complete)}"
    return Claim(problem, Status.SADDLE, statement, value, points, complete=is_complete)


def extent(problem: Statement, count: int, is_complete: bool) -> str:
    """Say whether a list of so many saddle points has them all."""
    if not is_complete:
        return f"There may be other {problem.solution}s."
    if count == 1:
        return f"This is the only {problem.solution}."
    return f"The {problem.solution}s are exactly these {count}."


def gap(problem: Statement, proof: proofs.GapProof) -> Claim:
    above, below = (_strategy(problem, guarantee) for guarantee in proof.guarantees)
    head = f"{_absence(problem)}: the level {_level(above, '')} separates the players."
    statement = "\n".join([head, _promise(problem, above), _promise(problem, below)])
    return Claim(problem, Status.NO_SADDLE, statement, None, (), *_brackets([above, below]))


def empty(problem: Statement, proof: proofs.EmptyProof) -> Claim:
    side = problem.sides[proof.side]
    statement = f"{_absence(problem)}: the {side.role}'s set {side.letter.upper()} is empty."
    return Claim(problem, Status.NO_SADDLE, statement)


def kkt(problem: Statement, proof: proofs.KktProof) -> Claim:
    owned = [(side, cut) for side in problem.sides for cut in proof.cuts[side.index]]
    lines = (
        _point(problem, side.variables, _coordinates(problem, proof.constants, cut))
        for side, cut in owned
    )
    head = f"{_absence(problem)}: one would be a KKT point, and "
    head += "at each of those one of these does better:" if owned else "there is none."
    return Claim(problem, Status.NO_SADDLE, _listing(head, lines, len(owned)))


def bounds(problem: Statement, proof: proofs.BoundsProof) -> Claim:
    strategies = [_strategy(problem, guarantee) for guarantee in proof.guarantees]
    minmax, maxmin, mixed = _brackets(strategies)
    named = {"min-max": minmax, "max-min": maxmin, "mixed value": mixed}
    if alone := problem.lone_player:  # all three are one number, so its best bounds are shown
        name = f"global {('infimum', 'supremum')[alone.index]} of F"
        named = {name: Bracket(minmax.lower_strategy, maxmin.upper_strategy)}
    lines = [
        f"{_level(b.lower_strategy, '-inf')} <= {name} <= {_level(b.upper_strategy, 'inf')}"
        for name, b in named.items()
    ]
    promises = ((_witness if alone else _promise)(problem, s) for s in strategies)
    statement = "\n".join([_listing("These bounds hold:", lines, len(lines)), *promises])
    return Claim(problem, Status.PROVED, statement, None, (), minmax, maxmin, mixed)


def exclusion(problem: Statement, proof: proofs.ExclusionProof, broken: Condition | None) -> Claim:
    """`broken` fails throughout the region, if the proof has no reply."""
    side = problem.sides[proof.side]
    ranges = [
        f"{rational_text(low)} <= {name} <= {rational_text(high)}"
        for name, (low, high) in zip(problem.shown_names, proof.region, strict=True)
    ]
    head = f"No {problem.solution} has {', '.join(ranges)}"
    if proof.reply is None:
        cause = f", since {problem.spelled([broken])[0]} fails" if broken else ""
        statement = f"{head}: there the {side.role} is outside its set{cause}."
        return Claim(problem, Status.REFUTED, statement)
    reply = _coordinates(problem, proof.constants, proof.reply)
    # Outside X × Y, F may have no value to compare.
    where = "there" if all(d.is_total for d in problem.definitions) else "at feasible points there,"
    statement = f"{head}: {where} {_point(problem, side.variables, reply)} does strictly better."
    return Claim(problem, Status.REFUTED, statement, better_reply=(side.letter, reply))


def _strategy(problem: Statement, guarantee: proofs.Guarantee) -> Strategy:
    points = tuple(_coordinates(problem, guarantee.constants, r) for r in guarantee.replies)
    weights = None if guarantee.weights is None else tuple(map(fraction, guarantee.weights))
    return Strategy("yx"[guarantee.against], fraction(guarantee.level), points, weights)


def _brackets(strategies: Sequence[Strategy]) -> tuple[Bracket, Bracket, Bracket]:
    """Return min-max, max-min and the mixed value; max-min ≤ mixed value ≤ min-max."""
    mixing = [s for s in strategies if s.weights is not None]
    pure = [s for s in mixing if len(s.points) == 1]

    def bracket(lower: Sequence[Strategy], upper: Sequence[Strategy]) -> Bracket:
        return Bracket(
            max((s for s in lower if s.player == "y"), key=lambda s: s.level, default=None),
            min((s for s in upper if s.player == "x"), key=lambda s: s.level, default=None),
        )

    return bracket(strategies, pure), bracket(pure, strategies), bracket(mixing, mixing)


def _promise(problem: Statement, strategy: Strategy) -> str:
    outcome, lines, count = _outcome(strategy), _points(problem, strategy), len(strategy.points)
    always = f"For every feasible move of the {problem.sides[strategy.player == 'x'].role},"
    if strategy.weights is None:
        return _listing(f"{always} one of these replies makes {outcome}:", lines, count)
    if count == 1:
        return f"{always} {next(lines)} makes {outcome}."
    weighted = (
        f"{line} with weight {rational_text(w)}"
        for line, w in zip(lines, strategy.weights, strict=True)
    )
    return _listing(f"{always} this mixture makes the mean of {outcome}:", weighted, count)


def _witness(problem: Statement, strategy: Strategy) -> str:
    """Word a guarantee with one player. If a mean is beyond the level, so is some term."""
    outcome, lines = _outcome(strategy), _points(problem, strategy)
    if not problem.sides[strategy.player == "y"].variables:
        return f"{outcome} at every feasible point."
    if len(strategy.points) == 1:
        return f"{outcome} at {next(lines)}."
    return _listing(f"{outcome} at one of these points:", lines, len(strategy.points))


def _outcome(strategy: Strategy) -> str:
    return f"F {'<' if strategy.player == 'x' else '>'} {_level(strategy, '')}"


def _points(problem: Statement, strategy: Strategy) -> Iterator[str]:
    own = problem.sides[strategy.player == "y"].variables
    return (_point(problem, own, point) for point in strategy.points)


def _level(strategy: Strategy | None, missing: str) -> str:
    return missing if strategy is None else rational_text(strategy.level)


def _absence(problem: Statement) -> str:
    return f"F has no {problem.solution}"


def _coordinates(
    problem: Statement, constants: Constants, reply: proofs.Reply
) -> tuple[Number | str, ...]:
    def spelled(poly: Poly) -> str:
        names = {i: _name(problem, constants, i) for i in sorted(variables_of(poly))}
        used = [i for i in names if i >= constants.first]
        values = [f"{names[i]} = {Number(constants, constants.ring.gen(i))}" for i in used]
        return text(poly, names) + (f" [{'; '.join(values)}]" if values else "")

    return tuple(
        Number(constants, p) if constants.is_scalar(p) else spelled(p) for p in reply.coordinates
    )


def _name(problem: Statement, constants: Constants, i: int) -> str:
    return shown(problem.names[i]) if i < constants.first else f"#{i - constants.first + 1}"


def _point(problem: Statement, variables: range, coordinates: Sequence[Number | str]) -> str:
    named = zip(variables, coordinates, strict=True)
    return ", ".join(f"{shown(problem.names[i])} = {value}" for i, value in named)


def _listing(head: str, lines: Iterable[str], count: int) -> str:
    more = [f"and {count - _MOST_LISTED} more"] if count > _MOST_LISTED else []
    return "\n  ".join([head, *islice(lines, _MOST_LISTED), *more])
