"""A refutation in words: the facts that are assumed, then its lemmas, cases and identities."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import count

from exactspp.checker.facts import Facts
from exactspp.checker.proofs import Identity, Refutation, Split
from exactspp.model.statement import Side
from exactspp.reports.expressions import short_definition
from exactspp.reports.formats.document import Block, Items, Paragraph, Text, counted, say, words
from exactspp.reports.formats.formulas import formula
from exactspp.reports.identities import equality_name, identity_blocks, inequality_name, is_shown
from exactspp.reports.notation import Notation, domain

_MOST_IDENTITIES = 5
_MOST_FACTS = 24
_WIDEST_COPY = 44
Reasons = tuple[Sequence[Text], Sequence[Text]]  # for each equality, and for each inequality


def membership_reasons(sides: Sequence[Side]) -> tuple[list[Text], list[Text]]:
    return (
        [words("from {}", domain(side)) for side in sides for _ in side.equalities],
        [words("from {}", domain(side)) for side in sides for _ in side.inequalities],
    )


def refutation_blocks(
    notation: Notation,
    title: str,
    facts: Facts,
    reasons: Reasons,
    refutation: Refutation,
    last: Reasons = ((), ()),
) -> Iterator[Block]:
    """Continue a paragraph that ends in "Then".

    `reasons` explain the facts before those of the copies of definitions, and `last` those after.
    """
    write = partial(_refutation, facts=facts, reasons=reasons, refutation=refutation, last=last)
    return notation.abridged(title, write, lead="The facts that are supposed:")


def _refutation(
    notation: Notation, facts: Facts, reasons: Reasons, refutation: Refutation, last: Reasons
) -> Iterator[Block]:
    identities = list(_identities(refutation))
    yield _assumed(notation, facts, reasons, last, identities)
    if len(identities) > _MOST_IDENTITIES * min(notation.room, 2):
        sizes = [len(block.basis) for identity in identities for block in identity.blocks]
        yield say(
            "The certificate now divides into {} cases by the signs of further polynomials, and "
            "rules out each by an identity. These hold {} in all, and their largest Gram matrix "
            "has size {}. So the facts cannot all hold.",
            *(len(identities), counted(len(sizes), "sum of squares", "sums of squares")),
            max(sizes, default=0),
        )
    else:
        yield from _steps(notation, facts, refutation, "", count(1))


def _identities(refutation: Refutation) -> Iterator[Identity]:
    if isinstance(refutation, Split):
        yield from _identities(refutation.negative)
        yield from _identities(refutation.nonnegative)
    else:
        yield refutation


def _assumed(
    notation: Notation,
    facts: Facts,
    first: Reasons,
    last: Reasons,
    identities: Sequence[Identity],
) -> Items:
    """List the facts that are used. If they are many, those with one reason share an item."""
    zero = {i for identity in identities for i, p in enumerate(identity.multipliers) if p}
    signed = {i for one in identities for block in one.blocks for i in block.factors}
    signed |= {i for identity in identities for i in identity.positive}
    signed |= facts.strict
    count = len(signed & set(range(len(facts.inequalities))))
    count += len(zero & set(range(len(facts.equalities))))
    in_full = count <= _MOST_FACTS * notation.room and any(
        is_shown(notation, i) for i in identities
    )
    copied = _copy_reasons(notation, facts, in_full)
    reasons = [[*a, *b, *c] for a, b, c in zip(first, copied, last, strict=True)]
    listed = [
        (equality_name(notation, i), poly, formula("= 0"), reason)
        for i, (poly, reason) in enumerate(zip(facts.equalities, reasons[0], strict=True))
        if i in zero
    ] + [
        (inequality_name(notation, facts, i), poly, formula(f"{'≥>'[i in facts.strict]} 0"), reason)
        for i, (poly, reason) in enumerate(zip(facts.inequalities, reasons[1], strict=True))
        if i in signed
    ]
    if in_full:
        runs = [[fact] for fact in listed]
    else:
        runs = []
        for fact in listed:
            if not runs or runs[-1][0][2:] != fact[2:]:
                runs.append([])
            runs[-1].append(fact)
    items = []
    for (name, poly, relation, reason), *rest in runs:
        if rest:
            head = words("${}, …, {} {}$", name, rest[-1][0], relation)
        else:
            head = notation.definition(name, poly, relation)
        items.append([*head, "\N{NO-BREAK SPACE} (", *reason, ")"])
    return Items(items or [["no fact is needed"]])


def _copy_reasons(notation: Notation, facts: Facts, in_full: bool) -> Reasons:
    zero, signed = list[Text](), list[Text]()
    for variable, value, definition in facts.copies:
        reason = words("from the definitions")
        if in_full:
            reduced = definition.mapped(facts.constants.reduce)
            name, shown = (
                notation.short(value, _WIDEST_COPY),
                short_definition(notation, reduced, _WIDEST_COPY),
            )
            reason = words("from the definition of {}", notation.defined(variable))
            reason = words("since ${} = {}$", name, shown) if name and shown else reason
        zero.append(reason)
        signed += [reason] * len(definition.inequalities(value))
    return zero, signed


def _steps(
    notation: Notation, facts: Facts, refutation: Refutation, case: str, lemmas: Iterator[int]
) -> Iterator[Block]:
    if isinstance(refutation, Identity):
        yield say("But the following identity holds, and its left side would be positive:")
        yield from identity_blocks(notation, facts, refutation)
        return
    poly, number = refutation.polynomial, len(facts.inequalities)
    below, above = facts.cases(poly)
    negative, nonnegative = (inequality_name(notation, f, number) for f in (below, above))
    claim = notation.definition(nonnegative, poly, formula("≥ 0"))
    if isinstance(refutation.negative, Identity):
        otherwise = words(
            ". For otherwise ${} = -{} > 0$, and the left side of this identity would be positive:",
            *(negative, nonnegative),
        )
        yield Paragraph(words("**Lemma {}.** We also have ", next(lemmas)) + claim + otherwise)
        yield from identity_blocks(notation, below, refutation.negative)
        if isinstance(refutation.nonnegative, Split):
            yield from _steps(notation, above, refutation.nonnegative, case, lemmas)
        else:
            yield say(
                "**Conclusion.** With that, the left side of this identity would be positive:"
            )
            yield from identity_blocks(notation, above, refutation.nonnegative)
        return
    supposed = notation.definition(negative, -poly, formula("> 0"))
    yield Paragraph([*words("**Case {}1.** Suppose that ", case), *supposed, "."])
    yield from _steps(notation, below, refutation.negative, f"{case}1.", lemmas)
    yield Paragraph([*words("**Case {}2.** Suppose instead that ", case), *claim, "."])
    yield from _steps(notation, above, refutation.nonnegative, f"{case}2.", lemmas)
