"""What a proof says of definitions: their facts, their values at points, and that they exist."""

from collections.abc import Iterator, Sequence

from exactspp.checker import facts, proofs
from exactspp.model.definitions import Definition, Operation
from exactspp.model.polynomials import Poly
from exactspp.model.statement import Side
from exactspp.reports.expressions import short_definition
from exactspp.reports.formats.document import Block, Heading, Items, Paragraph, Text, say, words
from exactspp.reports.formats.formulas import Formula, formula, joined
from exactspp.reports.notation import Notation, approx_scalar, whole_domain
from exactspp.reports.refutations import membership_reasons, refutation_blocks
from exactspp.reports.strategies import any_reply, reply_names

_MOST_LISTED = 24
_MOST_VALUES = 12
_MOST_PROOFS = 3
_WIDEST = 240
_WIDEST_VALUE = 40
_NOUNS = {
    Operation.QUOTIENT: "a quotient",
    Operation.ROOT: "a root",
    Operation.ABS: "an absolute value",
    Operation.MAX: "a maximum",
    Operation.MIN: "a minimum",
}
_FACTS = {
    Operation.QUOTIENT: "A quotient times its denominator is its numerator.",
    Operation.ROOT: "A root raised to its degree is its radicand, and an even root is at least 0.",
    Operation.ABS: "An absolute value is at least its argument and the negative of that, and "
    "equals one of the two.",
    Operation.MAX: "A maximum is at least both of its arguments, and equals one of them.",
    Operation.MIN: "A minimum is at most both of its arguments, and equals one of them.",
}


def introduction(notation: Notation, proof: proofs.Proof) -> Iterator[Block]:
    """Name the definitions that the proof is about, and say which facts they bring."""
    problem, used = notation.problem, notation.problem.numbered
    if isinstance(proof, proofs.EmptyProof):
        used = {i: used[i] for i in problem.sides[proof.side].definitions}
    if not used:
        return
    yield say("The proof treats each part that is not a polynomial as a variable, by a definition:")
    items = [_item(notation, i, used[i]) for i in list(used)[:_MOST_LISTED]]
    if len(used) > _MOST_LISTED:
        items.append(words("and {} more, in the certificate", len(used) - _MOST_LISTED))
    yield Items(items)
    kinds = {definition.operation for definition in used.values()}
    text = words("Polynomial facts fix their values. ")
    text.append(" ".join(fact for kind, fact in _FACTS.items() if kind in kinds))
    if _doubtful(notation, proof):
        text += words(
            " These facts need $F$ to have a value on all of {}, which is proved last.",
            whole_domain(problem),
        )
    yield Paragraph(text)


def _item(notation: Notation, i: int, definition: Definition) -> Text:
    if shown := short_definition(notation, definition, _WIDEST):
        return words("${} = {}$", notation.symbols[i], shown)
    return words(
        "{}, {} that is too long to repeat", notation.symbols[i], _NOUNS[definition.operation]
    )


def copies_text(notation: Notation, player: Side, replies: int) -> Text:
    """Introduce the copies of the definitions for the player's replies."""
    copy = notation.copy(formula("i"), formula("1" if replies == 1 else "k"))
    reply = any_reply(notation, player, replies)
    return words("Let {} be the value of {} against {}. ", copy, notation.general()[0], reply)


def values_at_point(notation: Notation, values: Sequence[Poly]) -> Iterator[Block]:
    names = notation.symbols[notation.problem.size :]
    yield from _values(notation, list(zip(names, values, strict=False)))


def values_at_replies(
    notation: Notation, player: Side, replies: Sequence[proofs.Reply]
) -> Iterator[Block]:
    given = [
        (formula("{}({})", notation.symbols[i], name), value)
        for name, reply in zip(reply_names(notation, player, len(replies)), replies, strict=True)
        for i, value in enumerate(reply.values, notation.problem.size)
        if value is not None
    ]
    yield from _values(notation, given)


def _values(notation: Notation, given: Sequence[tuple[Formula, Poly]]) -> Iterator[Block]:
    def equation(name: Formula, value: Poly) -> Formula:
        shown = notation.short(value, _WIDEST_VALUE)
        if shown or not notation.constants:
            return formula("{} = {}", name, shown or notation.polynomial(value))
        return formula("{} ≈ {}", name, approx_scalar(notation.constants, value, 10))

    if given:
        rest = len(given) - _MOST_VALUES
        yield say(
            "There {}{}, as the facts of the definitions confirm exactly.",
            joined(",", (equation(*pair) for pair in given[:_MOST_VALUES])),
            f", with {rest:,} more values in the certificate" if rest > 0 else "",
        )


def _doubtful(notation: Notation, proof: proofs.Proof) -> dict[int, proofs.Refutation]:
    """Return the proofs that definitions have a value, but none for the root of a rational."""
    if isinstance(proof, proofs.EmptyProof | proofs.KktProof):
        return {}
    problem = notation.problem
    return {
        i: refutation
        for i, refutation in zip(problem.objective_definitions, proof.defined, strict=True)
        if refutation and not problem.definitions[i - problem.size].arguments[-1].is_constant()
    }


def defined_blocks(notation: Notation, proof: proofs.Proof) -> Iterator[Block]:
    """Show that F has a value wherever the players can go."""
    problem, doubtful = notation.problem, _doubtful(notation, proof)
    if not doubtful:
        return
    yield Heading(3, "The objective has a value")
    shown = list(doubtful)[:_MOST_PROOFS]
    numbers = range(problem.objective_definitions.start, shown[-1] + 1)
    for i, lacking in zip(numbers, facts.without_value(problem), strict=False):
        if lacking is None or i not in shown:
            continue
        is_root, name = bool(problem.definitions[i - problem.size].degree), notation.symbols[i]
        part, fault = ("radicand", "negative") if is_root else ("denominator", "zero")
        yield say(
            "Suppose that the {} of {} were {} at a point of {}{}. Then",
            *(part, name, fault, whole_domain(problem)),
            " where the earlier definitions have values" if i > min(doubtful) else "",
        )
        reason = [words("the {} of {} is {}", part, name, fault)]
        last = ([], reason) if is_root else (reason, [])
        reasons = membership_reasons(problem.sides)
        yield from refutation_blocks(
            notation, "The objective has a value", lacking, reasons, doubtful[i], last
        )
    if len(doubtful) > _MOST_PROOFS:
        yield say("The certificate treats {} more in the same way.", len(doubtful) - _MOST_PROOFS)
