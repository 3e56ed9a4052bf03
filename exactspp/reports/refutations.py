"""A refutation in words: the facts that are assumed, then its lemmas, cases and identities."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import count

from exactspp.algebra.walks import identities_in, lemmas_and_cases
from exactspp.checker.facts import Facts
from exactspp.checker.proofs import Identity, Lemma, Refutation, Split, Steps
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
    identities = list(identities_in(refutation))
    yield _assumed(notation, facts, reasons, last, identities)
    if len(identities) > _MOST_IDENTITIES * min(notation.room, 2):
        sizes = [len(block.basis) for identity in identities for block in identity.blocks]
        yield say(
            "The certificate now {}. These hold {} in all, and their largest Gram matrix has size "
            "{}. So the facts cannot all hold.",
            *(_outline(refutation), counted(len(sizes), "sum of squares", "sums of squares")),
            max(sizes, default=0),
        )
    else:
        yield from _argument(notation, facts, refutation, "", count(1))


def _outline(refutation: Refutation) -> str:
    lemmas, cases = lemmas_and_cases(refutation)
    if cases == 1:
        return f"proves {counted(lemmas, 'lemma')}, and then a contradiction, by identities"
    text = (
        f"divides into {cases} cases by the signs of further polynomials, and rules out each by "
        "an identity"
    )
    if lemmas:
        text += f", with {counted(lemmas, 'lemma')} on the way"
    return text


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


def _argument(
    notation: Notation, facts: Facts, refutation: Refutation, case: str, lemmas: Iterator[int]
) -> Iterator[Block]:
    steps, then = _leading_lemmas(refutation)
    for lemma in steps:
        yield from _lemma(notation, facts, lemma, lemmas)
        facts = facts.with_lemma(lemma)
    if isinstance(then, Split):
        yield from _cases(notation, facts, then, case, lemmas)
        return
    if steps:
        yield say("**Conclusion.** With that, the left side of this identity would be positive:")
    else:
        yield say("But the following identity holds, and its left side would be positive:")
    yield from identity_blocks(notation, facts, then)


def _leading_lemmas(refutation: Refutation) -> tuple[list[Lemma], Identity | Split[Refutation]]:
    """A split whose first case is one identity reads as a lemma too."""
    steps = list[Lemma]()
    while not isinstance(refutation, Identity):
        if isinstance(refutation, Steps):
            steps += refutation.steps
            refutation = refutation.then
        elif isinstance(refutation.negative, Identity):
            steps.append(Lemma(refutation.polynomial, False, refutation.negative))
            refutation = refutation.nonnegative
        else:
            return steps, refutation
    return steps, refutation


def _lemma(
    notation: Notation, facts: Facts, lemma: Lemma, lemmas: Iterator[int]
) -> Iterator[Block]:
    place, denied, number = len(facts.inequalities), facts.denying(lemma), next(lemmas)
    name = inequality_name(notation, facts.with_lemma(lemma), place)
    opposite = inequality_name(notation, denied, place)
    holds, fails = (">", "≥") if lemma.is_strict else ("≥", ">")
    text = words("**Lemma {}.** We also have ", number)
    text += notation.definition(name, lemma.polynomial, formula(f"{holds} 0"))
    text += words(f". For otherwise ${{}} = -{{}} {fails} 0$", opposite, name)
    if isinstance(lemma.proof, Identity):
        yield Paragraph([*text, ", and the left side of this identity would be positive:"])
        yield from identity_blocks(notation, denied, lemma.proof)
    else:
        yield Paragraph([*text, "."])
        yield from _argument(notation, denied, lemma.proof, "", lemmas)
        yield say("That proves Lemma {}.", number)


def _cases(
    notation: Notation, facts: Facts, split: Split[Refutation], case: str, lemmas: Iterator[int]
) -> Iterator[Block]:
    poly, place = split.polynomial, len(facts.inequalities)
    below, above = facts.cases(poly)
    supposed = notation.definition(inequality_name(notation, below, place), -poly, formula("> 0"))
    yield Paragraph([*words("**Case {}1.** Suppose that ", case), *supposed, "."])
    yield from _argument(notation, below, split.negative, f"{case}1.", lemmas)
    supposed = notation.definition(inequality_name(notation, above, place), poly, formula("≥ 0"))
    yield Paragraph([*words("**Case {}2.** Suppose instead that ", case), *supposed, "."])
    yield from _argument(notation, above, split.nonnegative, f"{case}2.", lemmas)
