"""Replies and strategies in words: which points a player uses, and what they secure."""

from collections.abc import Iterator, Sequence

from flint import fmpq

from exactspp.checker.proofs import Guarantee, Reply
from exactspp.model.constants import Constants
from exactspp.model.statement import Side
from exactspp.reports.formats.document import Block, Items, Paragraph, Text, say, words
from exactspp.reports.formats.formulas import Formula, formula, point, rational
from exactspp.reports.notation import Notation, approx_scalar, domain, move

_LETTERS = ("uaυ", "vbν")  # for the points of X, and of Y
_MOST_POINTS = 40
_WIDEST_COORDINATE = 160


def reply_names(notation: Notation, side: Side, count: int) -> list[Formula]:
    return notation.indexed(_LETTERS[side.index], count)


def reply_items(
    notation: Notation,
    side: Side,
    constants: Constants,
    replies: Sequence[Reply],
    weights: Sequence[fmpq] | None = None,
    *,
    exactly: bool = False,
) -> Items:
    """List the points. Irrational ones are given in the constants only if `exactly`."""
    items: list[Text] = []
    names = reply_names(notation, side, len(replies))
    for k, reply in enumerate(replies[:_MOST_POINTS]):
        coordinates = reply.coordinates
        shown = notation.short_point(coordinates, _WIDEST_COORDINATE)
        is_point = all(map(constants.is_scalar, coordinates))
        if shown and (exactly or not is_point or all(p.is_constant() for p in coordinates)):
            item = words("${} = {}$", names[k], shown)
        elif is_point:
            near = point(approx_scalar(constants, p, 10) for p in coordinates)
            item = words("${} ≈ {}$", names[k], near)
        else:
            item = words("{}, a polynomial map that is too long to show", names[k])
        if weights is not None and len(replies) > 1:
            item += words(
                " with weight ${}_{} = {}$", _weight(notation), k + 1, rational(weights[k])
            )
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
    notation, problem = notation.with_constants(guarantee.constants), notation.problem
    side, replies = problem.sides[guarantee.against], guarantee.replies
    player = problem.opponent(side)
    outcome, each = mean_or_each(notation, guarantee)
    promise = formula(f"{{}} {'><'[side.index]} {{}}", outcome, rational(guarantee.level))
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
    yield reply_items(notation, player, guarantee.constants, replies, guarantee.weights)


def _weight(notation: Notation) -> Formula:
    return notation.letter("wωθ")
