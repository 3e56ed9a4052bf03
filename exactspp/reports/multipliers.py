"""The multiplier polynomials, typeset."""

from collections.abc import Iterator, Sequence

from exactspp.checker.proofs import Matrix
from exactspp.model.arithmetic import multiply
from exactspp.model.polynomials import embed, total
from exactspp.reports.formats.document import Block, Items, Text, say, words
from exactspp.reports.formats.formulas import formula
from exactspp.reports.notation import Notation, domain, move

_MOST_LISTED = 12  # for each player


def multiplier_blocks(notation: Notation, inverses: Sequence[Matrix]) -> Iterator[Block]:
    """List λ = G1·∇ₓF and μ = H1·∇ᵧF, each beside its constraint."""
    problem = notation.problem
    for side, inverse in zip(problem.sides, inverses, strict=True):
        if not side.constraints:
            continue
        letter = notation.letter(("λΛℓ", "μνϑ")[side.index])
        yield say(
            "At a KKT point, $∇_{} F$ is the sum of the gradients of the constraints of {}, each "
            "times its multiplier:",
            *(move(side), domain(side)),
        )
        items: list[Text] = []
        target = inverse[0][0].context()
        gradient = [embed(problem.polynomial.derivative(i), target) for i in side.variables]
        for k, row in enumerate(inverse[:_MOST_LISTED]):
            value = total(target, map(multiply, row, gradient))
            item = notation.definition(formula("{}_{}", letter, k + 1), value)
            if shown := notation.short(side.constraints[k], 80):
                item += words(f", for ${{}} {'=' if k < len(side.equalities) else '≥'} 0$", shown)
            items.append(item)
        if len(inverse) > _MOST_LISTED:
            items.append(words("and {} more", len(inverse) - _MOST_LISTED))
        yield Items(items)
