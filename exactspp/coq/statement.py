"""The claim at the top of the file, over the standard library's reals.

With the definitions of `vocabulary.py`, a reader needs nothing else. The library builds the same
formulas from the certificate's data, and Coq compares them.
"""

from collections.abc import Iterable, Iterator, Sequence

from flint import fmpq

from exactspp.checker.proofs import Guarantee
from exactspp.coq.phrases import all_of, binder, bracketed, conjunction, indented, joined
from exactspp.coq.ranges import Range, Ratio
from exactspp.coq.vocabulary import RIVAL, Vocabulary
from exactspp.model.statement import Side

Box = Sequence[Range]  # for the variables of one player, or of both
Promise = tuple[Guarantee, Sequence[Box]]  # with the places of its mixture's points, if it has one


def several_points(
    words: Vocabulary, boxes: Sequence[Sequence[Box]], value: Range, complete: bool
) -> list[str]:
    """`boxes` has the places of each player's points."""
    lines = [
        line
        for side in words.players
        for k, box in enumerate(boxes[side.index], 1)
        for line in _located(words.variables(side, mark=f"'{k}"), box)
    ]
    lines += [f"{claim} /\\" for claim in _differences(words, boxes)]
    choices = []
    for side in words.players:
        count = range(1, len(boxes[side.index]) + 1)
        cases = [_equal(words.variables(side), words.variables(side, mark=f"'{k}")) for k in count]
        choices.append(bracketed(joined(cases, "\\/")))
    listed, everything = " ".join(["is_listed", *words.names]), binder("forall", words.names)
    lines += [f"let is_listed ({' '.join(words.names)} : R) :=", *indented(all_of(choices)), "in"]
    claims = [f"({everything} {listed} -> {words.solves()} /\\ {value.holds(words.payoff())})"]
    claims += [f"({everything} {words.solves()} -> {listed})"] if complete else []
    return lines + conjunction(claims)


def _differences(words: Vocabulary, boxes: Sequence[Sequence[Box]]) -> Iterator[str]:
    """Say of each player with several points that no two of them are the same."""
    for side in words.players:
        if (count := len(boxes[side.index])) > 1:
            points = ("; ".join(words.variables(side, mark=f"'{k}")) for k in range(1, count + 1))
            yield f"NoDup [{'; '.join(f'[{point}]' for point in points)}]"


def one_point(words: Vocabulary, box: Box, value: Range, complete: bool) -> list[str]:
    rivals = words.variables(mark=RIVAL)
    claims = [words.solves(), value.holds(words.payoff())]
    if complete:
        same = _equal(rivals, words.names)
        claims.append(f"({binder('forall', rivals)} {words.solves(RIVAL)} -> {same})")
    return _located(words.names, box) + indented(conjunction(claims))


def absence(words: Vocabulary) -> list[str]:
    return [f"{binder('forall', words.names)} ~ {words.solves()}"]


def emptiness(words: Vocabulary, side: Side) -> list[str]:
    nothing = f"({binder('forall', words.variables(side))} ~ {words.member(side)})"
    return conjunction([nothing, *absence(words)])


def outside(words: Vocabulary, region: Box, side: Side) -> list[str]:
    """No saddle point is in the region, since the player's point is not feasible there."""
    return _excluded(words, region, f"~ {words.member(side)}")


def better_reply(
    words: Vocabulary, region: Box, side: Side, reply: Box, only_feasible: bool
) -> list[str]:
    """No saddle point is in the region, since a reply does better there."""
    reason = f"{words.payoff(side, RIVAL)} {'<>'[side.index]} {words.payoff()}"
    if only_feasible:
        members = " /\\ ".join(map(words.member, words.players))
        reason = f"({members} -> {reason})"
    lines = [f"{words.member(side, RIVAL)} /\\", *_excluded(words, region, reason)]
    return _located(words.variables(side, mark=RIVAL), reply) + indented(lines)


def _excluded(words: Vocabulary, region: Box, reason: str) -> list[str]:
    inside = conjunction([r.holds(name) for r, name in zip(region, words.names, strict=True)])
    lines = [*inside[:-1], f"{inside[-1]} ->", *conjunction([f"~ {words.solves()}", reason])]
    return [binder("forall", words.names), *indented(lines)]


def gap(words: Vocabulary, promises: Iterable[Promise]) -> list[str]:
    return all_of([bracketed(absence(words)), bounds(words, promises)])


def bounds(words: Vocabulary, promises: Iterable[Promise]) -> list[str]:
    return all_of([part for promise in promises for part in _guarantee(words, *promise)])


def _guarantee(
    words: Vocabulary, guarantee: Guarantee, boxes: Sequence[Box]
) -> Iterator[list[str]]:
    side = words.problem.sides[guarantee.against]
    opponent, weights = words.problem.opponent(side), guarantee.weights
    beyond = f"{'><'[side.index]} {Ratio.readable(guarantee.level)}"

    def titled(bounded: str, lines: list[str]) -> list[str]:
        if alone := words.problem.lone_player:
            bounded = f"the {('infimum', 'supremum')[alone.index]} of F"
        title = f"(* This bounds {bounded} from {('below', 'above')[side.index]}. *)"
        return [title, *bracketed(lines)]

    if weights is not None:
        marks = [f"'{k}" if len(boxes) > 1 else "" for k in range(1, len(boxes) + 1)]
        lines, payoffs = [], [words.payoff(opponent, mark) for mark in marks]
        if opponent.variables:
            for mark, box in zip(marks, boxes, strict=True):
                lines += _located(words.variables(opponent, mark=mark), box)
            members = " /\\ ".join(words.member(opponent, mark) for mark in marks)
            lines.append(f"({members}) /\\" if len(marks) > 1 else f"{members} /\\")
        mean = payoffs[0]
        if len(payoffs) > 1:
            names = [f"weight{mark}" for mark in marks]
            lines += _mixture(names, weights)
            mean = " + ".join(f"{w} * {payoff}" for w, payoff in zip(names, payoffs, strict=True))
        bounded = "min-max, max-min and the mixed value" if len(boxes) == 1 else "the mixed value"
        yield titled(bounded, [*lines, f"{words.for_all(side)}{mean} {beyond}"])
    if weights is None or len(weights) != 1:
        some = f"{binder('exists', words.variables(opponent))} {words.member(opponent)} /\\ "
        answer = f"{some if opponent.variables else ''}{words.payoff()} {beyond}"
        yield titled(("min-max", "max-min")[side.index], [words.for_all(side) + answer])


def _mixture(names: Sequence[str], weights: Sequence[fmpq]) -> list[str]:
    """Name the weights, and say that none is negative and that they add up to 1."""
    lets = [f"let {name} := {weight} in" for name, weight in zip(names, weights, strict=True)]
    signs = " /\\ ".join(f"{name} >= 0" for name in names)
    return [*lets, f"({signs}) /\\", f"{' + '.join(names)} = 1 /\\"]


def with_a_value(words: Vocabulary, lines: list[str]) -> list[str]:
    """Add that F has a value on X × Y, unless it has one everywhere."""
    if not words.may_lack_value:
        return lines
    feasible = "".join(map(words.for_all, words.players))
    return [f"({feasible}F_has_a_value {' '.join(words.names)}) /\\", *lines]


def _located(names: Sequence[str], box: Box) -> list[str]:
    places = bracketed(conjunction([r.holds(name) for r, name in zip(box, names, strict=True)]))
    return [binder("exists", names), *indented([*places[:-1], f"{places[-1]} /\\"])]


def _equal(left: Sequence[str], right: Sequence[str]) -> str:
    return " /\\ ".join(f"{a} = {b}" for a, b in zip(left, right, strict=True))
