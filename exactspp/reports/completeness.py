"""The last part of a saddle point's proof: why there are no others."""

from collections.abc import Iterator
from dataclasses import replace

from exactspp.algebra.walks import lemmas_and_cases
from exactspp.checker import proofs, rivalry
from exactspp.checker.completeness import cells, zeros_of
from exactspp.checker.facts import Facts, improvement
from exactspp.model.statement import Side
from exactspp.reports.formats.document import (
    Block,
    Heading,
    Items,
    Paragraph,
    Text,
    counted,
    say,
    words,
)
from exactspp.reports.formats.formulas import formula, joined
from exactspp.reports.notation import Notation, best_move
from exactspp.reports.strategies import any_reply, reply_blocks

_MOST_CELLS = 4
_MOST_EQUATIONS = 12
_WIDEST = 90


def completeness_blocks(notation: Notation, proof: proofs.SaddleProof) -> Iterator[Block]:
    if proof.covers is None:
        return
    problem, notation = notation.problem, replace(notation, is_brief=True)
    yield Heading(3, "There are no others")
    if not problem.lone_player:
        yield say(
            "The $x$ of any saddle point forms a saddle point with each $y^*$, and has the same "
            "value $F^*$. The same goes for its $y$. So each player can be treated alone."
        )
    for side, cover in zip(problem.sides, proof.covers, strict=True):
        found = list(cells(cover)) if side.variables else []
        if len(found) > 1:
            yield say(
                "For the {}, part the space into {} cells, one for each listed point.",
                side.role,
                len(found),
            )
        for walls, cell in found[:_MOST_CELLS]:
            yield from _cell(notation, side, proof.pairs[cell.pair], walls, cell)
        if len(found) > _MOST_CELLS:
            yield say(
                "The certificate treats {} more cells in the same way.", len(found) - _MOST_CELLS
            )


def _cell(
    notation: Notation,
    side: Side,
    pair: proofs.SaddlePair,
    walls: rivalry.Walls,
    cell: proofs.Isolation,
) -> Iterator[Block]:
    problem, opponent = notation.problem, notation.problem.opponent(side)
    constants, place = rivalry.with_room(problem, pair, len(cell.replies))
    text = words("**The {}'s point.** ", side.role)
    if walls:
        sides = (formula(f"{{}} {'<≥'[above]} 0", notation.polynomial(w)) for w, above in walls)
        noun = "point" if problem.lone_player else "pair"
        text = words("**The cell of {} {}.** It has {}. ", noun, cell.pair + 1, joined(",", sides))
    notation = notation.with_constants(constants)
    moved, relation = formula("{} + {}", best_move(side), notation.letter("dδε")), "≤≥"[side.index]
    text += words(
        f"Suppose that {{}} {{}}{{}}. Then ${{}} {relation} F^*$.",
        moved,
        f"is a {problem.solution}" if problem.lone_player else "is half of a saddle point",
        " in this cell" if walls else "",
        notation.objective(side, moved, best_move(opponent)),
    )
    if count := len(cell.directions.lines) + len(cell.directions.rays):
        text += words(
            " Since {} is a best reply, the {} gains nothing to first order in leaving it; the "
            "certificate uses {} for that.",
            *(best_move(opponent), opponent.role, counted(count, "feasible direction")),
        )
    if cell.replies:
        reply = any_reply(notation, opponent, len(cell.replies))
        text += words(f" Also ${{}} {relation} F^*$, where", notation.objective(side, moved, reply))
    yield Paragraph(text)
    if cell.replies:
        yield from reply_blocks(notation, opponent, constants, cell.replies)
    better = improvement(problem, side, constants, place)
    facts = rivalry.cell_facts(better, problem, side, place, walls, cell)
    yield from _confinement(
        notation.displaced(side), facts, cell.confinement, pair.refutations[side.index]
    )


def _confinement(
    notation: Notation, facts: Facts, step: proofs.Confinement, own: proofs.Refutation
) -> Iterator[Block]:
    text, further, conclusion = Text(), 0, formula("{} = 0", notation.letter("dδε"))
    lemmas = 0
    while isinstance(step, proofs.ZeroSum | proofs.Steps):
        if isinstance(step, proofs.Steps):
            for lemma in step.steps:
                facts = facts.with_lemma(lemma)
            lemmas, step = lemmas + len(step.steps), step.then
            continue
        if step.terms is None:
            text += words(
                "In the identity that shows that this player cannot do better, no term can now be "
                "negative. So every term is zero. "
            )
        facts = facts.with_zero(zeros_of(facts, step, own))
        further, step = further + (step.terms is not None), step.then
    if lemmas:
        text += words(
            "The certificate derives {} from the facts. ",
            counted(lemmas, "further inequality", "further inequalities"),
        )
    if further:
        text += words(
            "The certificate has {} whose terms cannot be negative and add up to zero, so that "
            "each term is zero. ",
            counted(further, "identity", "identities"),
        )
    if not isinstance(step, proofs.Pins):
        yield Paragraph(
            text
            + words(
                "The certificate goes on by {}. Each ends in a contradiction, or in equations that "
                "leave only {}.",
                *(counted(lemmas_and_cases(step)[1], "case"), conclusion),
            )
        )
        return
    used = [facts.equalities[j] for group in step.groups for j in group]
    shown = [notation.short(h, _WIDEST) for h in used[: _MOST_EQUATIONS + 1]]
    if len(used) <= _MOST_EQUATIONS and all(shown):
        yield Paragraph(
            text + words("Among the equations that then hold {}", "is" if len(used) == 1 else "are")
        )
        yield Items([words("${} = 0$", h) for h in shown if h])
        yield say("This leaves only {}.", conclusion)
    else:
        yield Paragraph(
            text
            + words(
                "That gives {}, whose only solution is {}.",
                counted(len(used), "equation"),
                conclusion,
            )
        )
