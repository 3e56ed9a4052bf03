"""Replies and strategies in words: which points a player uses, and what they secure."""

from collections.abc import Iterator, Sequence
from functools import partial

from flint import fmpq

from exactspp.checker.proofs import Guarantee, Reply
from exactspp.model import polynomials
from exactspp.model.constants import Constants
from exactspp.model.statement import Side
from exactspp.reports.formats.document import Block, Items, Paragraph, Text, say, words
from exactspp.reports.formats.formulas import DOTS, Formula, formula, point, rational
from exactspp.reports.notation import (
    LEVEL_DIGITS,
    Notation,
    approx_scalar,
    brief,
    domain,
    move,
    with_decimals,
)

_LETTERS = ("uaυ", "vbν")  # for the points of X, and of Y
_MOST_POINTS = 40
_WIDEST_COORDINATE = 160


def reply_names(notation: Notation, side: Side, count: int) -> list[Formula]:
    return notation.indexed(_LETTERS[side.index], count)


def reply_blocks(
    notation: Notation, side: Side, constants: Constants, replies: Sequence[Reply]
) -> Iterator[Block]:
    """List the points, with the irrational ones in terms of the constants."""
    write = partial(_points, side=side, constants=constants, replies=replies)
    return notation.abridged(f"Points of the {side.role}", lambda n: [write(n, exactly=True)])


def _points(
    notation: Notation,
    side: Side,
    constants: Constants,
    replies: Sequence[Reply],
    weights: Sequence[fmpq] | None = None,
    *,
    exactly: bool = False,
) -> Items:
    items: list[Text] = []
    names = reply_names(notation, side, len(replies))
    for k, reply in enumerate(replies[:_MOST_POINTS]):
        coordinates = reply.coordinates
        shown = notation.short_point(coordinates, _WIDEST_COORDINATE * notation.room)
        is_point = all(map(constants.is_scalar, coordinates))
        if shown and all(p.is_constant() for p in coordinates):
            values = list(map(polynomials.rational, coordinates))
            is_plain = DOTS not in shown and all(brief(v) == rational(v) for v in values)
            item = words("${} = {}$", names[k], with_decimals(shown, values) if is_plain else shown)
        elif shown and (exactly or not is_point):
            item = words("${} = {}$", names[k], shown)
        elif is_point:
            near = point(approx_scalar(constants, p, 10) for p in coordinates)
            item = words("${} ≈ {}$", names[k], near)
        else:
            item = words("{}, a polynomial map that is too long to show", names[k])
        if weights is not None and len(replies) > 1:
            weight = with_decimals(notation.number(weights[k]), [weights[k]])
            item += words(" with weight ${}_{} = {}$", _weight(notation), k + 1, weight)
        items.append(item)
    if len(replies) > _MOST_POINTS:
        items.append(words("and {} more, in the certificate", len(replies) - _MOST_POINTS))
    return Items(items)


def any_reply(notation: Notation, side: Side, count: int) -> Formula:
    """Return the name of the one reply, or of reply number k."""
    letter = notation.letter(_LETTERS[side.index])
    return letter if count == 1 else formula("{}_k", letter)


def mean_or_each(notation: Notation, guarantee: Guarantee) -> tuple[Formula, str]:
    """Return the outcome of the strategy, and words for its free index, if it has one."""
    side = notation.problem.sides[guarantee.against]
    reply = any_reply(notation, notation.problem.opponent(side), len(guarantee.replies))
    outcome = notation.objective(side, move(side), reply)
    if len(guarantee.replies) == 1:
        return outcome, ""
    if guarantee.weights is None:
        return outcome, " for every $k$"
    return formula("∑_k {}_k {}", _weight(notation), outcome), ""


def strategy_blocks(notation: Notation, number: int, guarantee: Guarantee) -> Iterator[Block]:
    """State what a guarantee says."""
    noun = "Statement" if notation.problem.lone_player else "Strategy"
    write = partial(_strategy, number=number, guarantee=guarantee)
    return notation.with_constants(guarantee.constants).abridged(f"{noun} {number}, exactly", write)


def _strategy(notation: Notation, number: int, guarantee: Guarantee) -> Iterator[Block]:
    problem, level = notation.problem, notation.number(guarantee.level, LEVEL_DIGITS)
    side, replies = problem.sides[guarantee.against], guarantee.replies
    player = problem.opponent(side)
    outcome, each = mean_or_each(notation, guarantee)
    promise = formula(f"{{}} {'><'[side.index]} {{}}", outcome, level)
    if not player.variables:
        yield say(
            "**Statement {}.** {} for every ${} ∈ {}$.", number, promise, move(side), domain(side)
        )
        return
    if not side.variables:
        yield say("**Statement {}.** {}{} with", number, promise, " for some k" if each else "")
    else:
        if guarantee.weights is None:
            kind = "replies" if each else "a reply"
        else:
            kind = "a mixture" if len(replies) > 1 else "a single point"
        yield Paragraph(
            words("**Strategy {}: {} for the {}.** ", number, kind, player.role)
            + words("Whatever ${} ∈ {}$ is, {}", move(side), domain(side), promise)
            + words(" for some $k$, where" if each else ", where")
        )
    yield _points(notation, player, guarantee.constants, replies, guarantee.weights)


def _weight(notation: Notation) -> Formula:
    return notation.letter("wωθ")
