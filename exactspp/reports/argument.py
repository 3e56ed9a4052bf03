"""The proof section: why each kind of certificate proves its claim."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from exactspp.checker import facts, proofs
from exactspp.model.constants import Constants
from exactspp.model.statement import Side
from exactspp.reports import definitions
from exactspp.reports.completeness import completeness_blocks
from exactspp.reports.constants import after_constants
from exactspp.reports.formats.document import (
    Block,
    Heading,
    Paragraph,
    Text,
    counted,
    mentions,
    say,
    words,
)
from exactspp.reports.formats.formulas import DOTS, added, formula, width
from exactspp.reports.multipliers import multiplier_blocks
from exactspp.reports.notation import Notation, best_move, brief, domain, move
from exactspp.reports.refutations import membership_reasons, refutation_blocks
from exactspp.reports.strategies import mean_or_each, reply_blocks, reply_names

_MOST_PAIRS = 4
_IDEA = (
    "The idea is to suppose the contrary, and to list the polynomial facts that would then hold. "
    "Their products, weighted by sums of squares, would add up to something positive, but an "
    "identity shows that the sum is zero. The certificate has each identity exactly."
)


def proof_blocks(notation: Notation, proof: proofs.Proof) -> Iterator[Block]:
    blocks = [*_argument(notation, proof), *definitions.defined_blocks(notation, proof)]
    text = [] if isinstance(proof, proofs.ExclusionProof) else words(_IDEA)
    if mentions(blocks, {DOTS}):
        text += words("{}A decimal with dots stands for a long exact number.", " " * bool(text))
    yield Heading(2, "The proof")
    yield from [Paragraph(text)] if text else []
    yield from definitions.introduction(notation, proof)
    yield from blocks


def _argument(notation: Notation, proof: proofs.Proof) -> Iterator[Block]:
    match proof:
        case proofs.SaddleProof():
            yield from _saddle(notation, proof)
        case proofs.GapProof():
            yield from _gap(notation, proof)
        case proofs.EmptyProof():
            yield from _empty(notation, proof)
        case proofs.KktProof():
            notation = notation.with_constants(proof.constants)
            yield from after_constants(notation, _kkt(notation, proof))
        case proofs.BoundsProof():
            yield from _bounds(notation, proof)
        case proofs.ExclusionProof():
            notation = notation.with_constants(proof.constants)
            yield from after_constants(notation, _exclusion(notation, proof))


def _players(notation: Notation) -> list[Side]:
    return [side for side in notation.problem.sides if side.variables]


def _saddle(notation: Notation, proof: proofs.SaddleProof) -> Iterator[Block]:
    count = len(proof.pairs)
    if count > 1 and not notation.problem.lone_player:
        yield say(
            "If $(x, y)$ and $(x^′, y^′)$ are saddle points, then so is $(x, y^′)$, with the same "
            "value. So it is enough to prove {} pairs.",
            count,
        )
    others = list(completeness_blocks(notation, proof))
    for number, pair in enumerate(proof.pairs[:_MOST_PAIRS], 1):
        title = f"{'Point' if notation.problem.lone_player else 'Pair'} {number}"
        if count > 1:
            yield Heading(3, title)
        own = notation.with_constants(pair.constants)
        yield from after_constants(own, _pair(own, pair, f"{title}: " * (count > 1)), others)
    if count > _MOST_PAIRS:
        yield say("The certificate proves {} more in the same way.", count - _MOST_PAIRS)
    yield from others


def _pair(notation: Notation, pair: proofs.SaddlePair, title: str) -> Iterator[Block]:
    problem = notation.problem
    for side in _players(notation):
        shown = replace(notation, is_brief=True).short_point(
            [pair.point[i] for i in side.variables], 60
        )
        named = best_move(side) + (formula("= {}", shown) if shown and width(shown) < 90 else ())
        how = "it satisfies each constraint" if side.constraints else "there are no constraints"
        yield say("The point {} lies in {}, since {}.", named, domain(side), how)
    yield from definitions.values_at_point(notation, pair.values)
    for side in _players(notation):
        displaced, other = notation.displaced(side), best_move(problem.opponent(side))
        step = notation.letter("dδε")
        moved = formula("{} + {}", best_move(side), step)
        after, before = (notation.objective(side, own, other) for own in (moved, best_move(side)))
        gain = formula("{} − {}", *((before, after) if side.index == 0 else (after, before)))
        count = len(side.variables)
        first, last = (displaced.symbols[side.variables[k]] for k in (0, -1))
        parts = formula("= ({}, {} {})", first, formula("…," * (count > 2)), last)
        better = facts.improvement(problem, side, pair.constants, pair.place)
        text = words(
            "**The {} cannot do better.** Suppose that it gains by moving to "
            "${} ∈ {}$, for some ${} {}$. ",
            *(side.role, moved, domain(side), step, parts if count > 1 else ()),
        )
        if better.copies:
            text += words("Let {} change by {} in that move. ", *notation.general())
        yield Paragraph([*text, "Then"])
        yield from refutation_blocks(
            displaced,
            f"{title}{'the' if title else 'The'} {side.role} cannot do better",
            better,
            membership_reasons([side]),
            pair.refutations[side.index],
            ([], [words("this is {}", gain)]),
        )


def _gap(notation: Notation, proof: proofs.GapProof) -> Iterator[Block]:
    level = brief(proof.guarantees[0].level)
    yield say(
        "Suppose that $(x^*, y^*)$ were a saddle point, with value $F^*$. No reply to $x^*$ raises "
        "$F$ above $F^*$, so strategy 1 gives $F^* > {}$. No reply to $y^*$ lowers $F$ below "
        "$F^*$, so strategy 2 gives $F^* < {}$. It remains to show that both strategies work.",
        *(level, level),
    )
    yield from _guarantees(notation, proof.guarantees)


def _bounds(notation: Notation, proof: proofs.BoundsProof) -> Iterator[Block]:
    if not notation.problem.lone_player:
        yield say(
            "The maximiser's strategies give the lower bounds, and the minimiser's the upper ones. "
            "A single point bounds all three values. A mixture bounds the mixed value, which lies "
            "between the other two. Replies bound the value in which their player moves second."
        )
    yield from _guarantees(notation, proof.guarantees)


def _guarantees(notation: Notation, guarantees: Sequence[proofs.Guarantee]) -> Iterator[Block]:
    for number, guarantee in enumerate(guarantees, 1):
        noun = "Statement" if notation.problem.lone_player else "Strategy"
        yield Heading(3, title := f"{noun} {number}")
        own = notation.with_constants(guarantee.constants)
        yield from after_constants(own, _guarantee(own, guarantee, title))


def _guarantee(notation: Notation, guarantee: proofs.Guarantee, title: str) -> Iterator[Block]:
    problem, constants, replies = notation.problem, guarantee.constants, guarantee.replies
    side, level = problem.sides[guarantee.against], brief(guarantee.level)
    player = problem.opponent(side)
    if player.variables:
        if constants.box:
            yield say("The points are")
            yield from reply_blocks(notation, player, constants, replies)
        yield _landing(player, replies)
        yield from definitions.values_at_replies(notation, player, replies)
    if not side.variables:
        yield say(
            "Evaluating $F$ there gives a value {} {}.", ("above", "below")[side.index], level
        )
        return
    outcome, each = mean_or_each(notation, guarantee)
    failure = formula(f"{{}} {'≤≥'[side.index]} {{}}", outcome, level)
    given = facts.resistance(problem, side, guarantee.level, constants, replies, guarantee.weights)
    text = words("Suppose that some ${} ∈ {}$ had {}", move(side), domain(side), failure)
    text += words(f"{each}. ")
    if any(copy.variable >= problem.width() for copy in given.copies):
        text += definitions.copies_text(notation, player, len(replies))
    yield Paragraph([*text, "Then"])
    names = reply_names(notation, player, len(replies))
    outcomes = [notation.objective(side, move(side), name) for name in names]
    if guarantee.weights is not None:
        outcomes = [outcome]
    lowered = brief(-guarantee.level)
    slacks = [added([o, lowered] if side.index else [level, formula("-{}", o)]) for o in outcomes]
    last: list[Text] = [
        ["this is ", s] if len(slacks) <= 12 else ["one for each reply"] for s in slacks
    ]
    yield from refutation_blocks(
        notation, title, given, membership_reasons([side]), guarantee.refutation, ([], last)
    )


def _landing(side: Side, replies: Sequence[proofs.Reply]) -> Paragraph:
    """Say why the replies are feasible."""
    subject = "The point lies" if len(replies) == 1 else "Each point lies"
    if not side.constraints:
        return say("{} in {}, since there are no constraints.", subject, domain(side))
    if landings := sum(len(reply.landing) for reply in replies):
        return say(
            "{} in {}. Where it depends on the variables, the certificate refutes each way of "
            "breaking a constraint, by {}.",
            *(subject, domain(side), counted(landings, "further proof")),
        )
    return say("{} in {}, since it satisfies each constraint exactly.", subject, domain(side))


def _empty(notation: Notation, proof: proofs.EmptyProof) -> Iterator[Block]:
    side = notation.problem.sides[proof.side]
    yield say("Suppose that {} had a point. Then, at that point,", domain(side))
    given = facts.inside(notation.problem, Constants(notation.problem.width()), [side])
    reasons = membership_reasons([side])
    yield from refutation_blocks(notation, "The set is empty", given, reasons, proof.refutation)


def _kkt(notation: Notation, proof: proofs.KktProof) -> Iterator[Block]:
    problem, noun = notation.problem, notation.problem.solution
    if any(side.constraints for side in problem.sides):
        yield say(
            "The certificate gives a polynomial left inverse for each matrix of constraint "
            "gradients and constraints. So the gradients of the active constraints are independent "
            "everywhere, and every {} satisfies the KKT conditions.",
            noun,
        )
        yield from multiplier_blocks(notation, proof.inverses)
    else:
        yield say("There are no constraints, so the gradient of $F$ vanishes at every {}.", noun)
    zero, signed = membership_reasons(problem.sides)
    for side in problem.sides:
        zero += [words("stationarity in {}", move(side))] * len(side.variables)
        zero += [words("complementarity in {}", domain(side))] * len(side.inequalities)
        signed += [words("the sign of a multiplier of {}", domain(side))] * len(side.inequalities)
    for side, cuts in zip(problem.sides, proof.cuts, strict=True):
        if cuts:
            yield say("At a {}, the {} gains nothing by moving to", noun, side.role)
            yield from reply_blocks(notation, side, proof.constants, cuts)
            yield _landing(side, cuts)
        signed += [words("{} does no better", n) for n in reply_names(notation, side, len(cuts))]
    yield say("Suppose that there were a {}. Then, at that point,", noun)
    points = [[cut.coordinates for cut in cuts] for cuts in proof.cuts]
    system = facts.kkt_system(problem, proof.constants, proof.inverses, points)
    yield from refutation_blocks(
        notation, "No KKT point is left", system, (zero, signed), proof.refutation
    )


def _exclusion(notation: Notation, proof: proofs.ExclusionProof) -> Iterator[Block]:
    problem, side = notation.problem, notation.problem.sides[proof.side]
    if proof.reply is None:
        is_total = all(problem.numbered[i].is_total for i in side.definitions)
        yield say(
            "Interval arithmetic shows that one constraint of {} {} throughout the box.",
            *(domain(side), "fails" if is_total else "fails or has no value"),
        )
        return
    yield say("The {} can move to", side.role)
    yield from reply_blocks(notation, side, proof.constants, [proof.reply])
    yield _landing(side, [proof.reply])
    yield from definitions.values_at_replies(notation, side, [proof.reply])
    (name,), other = reply_names(notation, side, 1), move(problem.opponent(side))
    after, before = (notation.objective(side, own, other) for own in (name, move(side)))
    is_total = all(definition.is_total for definition in problem.definitions)
    yield say(
        f"Interval arithmetic shows that ${{}} {'<>'[side.index]} {{}}$ {{}} the box, which "
        "cannot happen at a {}.",
        *(
            after,
            before,
            "throughout" if is_total else "at every feasible point of",
            problem.solution,
        ),
    )
