"""The algebraic constants that a proof computes with: their equations, and the box around them."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from flint import fmpq

from exactspp.model.constants import Constants
from exactspp.model.digits import Number, exponent_of
from exactspp.reports.brackets import at_place
from exactspp.reports.formats.document import Block, Items, Table, Text, mentions, say, words
from exactspp.reports.formats.formulas import Formula, decimal, formula, joined, rational, width
from exactspp.reports.notation import Notation
from exactspp.reports.numbers import trimmed

_MOST_CONSTANTS = 12
_WIDEST_EQUATION = 120
_MOST_PLACES = 30  # of the ends of a box in a table


def after_constants(
    notation: Notation, blocks: Iterable[Block], later: Sequence[Block] = ()
) -> Iterator[Block]:
    """Yield what the constants are, then the blocks. If no block uses them, they get no name."""
    blocks, constants = list(blocks), notation.constants
    if constants and constants.box:
        names = notation.symbols[constants.first :]
        if mentions([*blocks, *later], {symbol for (symbol,) in names}):
            yield from _introduction(replace(notation, constants=None), constants)
        elif constants.is_field:
            degree = int(constants.equations[0].total_degree())
            yield say("The certificate computes exactly in a number field of degree {}.", degree)
        else:
            yield say("The certificate computes with the solution of {} equations.", len(names))
    yield from blocks


def _introduction(notation: Notation, constants: Constants) -> Iterator[Block]:
    names = notation.symbols[constants.first :]
    if constants.is_field:
        (equation,), (low, high) = constants.equations, _ends(constants, 0)
        polynomial = notation.short(equation) or "an irreducible polynomial in the certificate"
        yield say("Let {} be the only root of {} between {} and {}.", *names, polynomial, low, high)
        return
    equations = [
        notation.short(e, _WIDEST_EQUATION) for e in constants.equations[: _MOST_CONSTANTS + 1]
    ]
    listed = joined(",", [names[0], *[formula("…")] * (len(names) > 2), names[-1]])
    if len(names) <= _MOST_CONSTANTS and all(equations):
        yield say("Let {} be the solution of the equations", listed)
        yield Items([words("${} = 0$", equation) for equation in equations if equation])
        yield say("that lies in this box:")
        yield from _box(names, constants)
    else:
        yield say("Let {} be the solution of {} polynomial equations in a box.", listed, len(names))
        if place := _in_appendix(notation, constants):
            yield say("{} has both.", place)
    yield say(
        "A Newton or Krawczyk test in interval arithmetic shows that the box holds exactly "
        "one solution. Identities hold exactly, by the equations; signs and definiteness are "
        "decided by rigorous enclosures."
    )


def _in_appendix(notation: Notation, constants: Constants) -> str | None:
    if len(constants.box) > 5 * _MOST_CONSTANTS:
        return None
    equations = [notation.short(e, 10 * _WIDEST_EQUATION) for e in constants.equations]
    if not all(equations):
        return None
    listed = Items([words("${} = 0$", equation) for equation in equations if equation])
    box = _box(notation.symbols[constants.first :], constants)
    return notation.appendix.add(
        "The constants", [say("They solve"), listed, say("in the box"), *box]
    )


def _box(names: tuple[Formula, ...], constants: Constants) -> Iterator[Block]:
    rows = [(name, *_ends(constants, k)) for k, name in enumerate(names)]
    if all(width(low) + width(high) <= 2 * _MOST_PLACES for _, low, high in rows):
        head: list[Text] = [["constant"], ["is above"], ["and below"]]
        yield Table(head, [[[cell] for cell in row] for row in rows])
    else:
        yield Items([words("${} < {} < {}$", low, name, high) for name, low, high in rows])


def _ends(constants: Constants, k: int) -> tuple[Formula, Formula]:
    """Return the certificate's ends, rounded inwards so little that the solution stays inside."""
    low, high = constants.box[k]
    place = exponent_of(high - low) - 1
    digits = max(exponent_of(max(abs(low), abs(high))) - place, 0) + 5
    below, above = Number(constants, constants.ring.gen(constants.first + k)).ends(digits)
    if not low + fmpq(10) ** place < below <= above < high - fmpq(10) ** place:
        return rational(low), rational(high)
    return decimal(trimmed(at_place(low, place, 1))), decimal(trimmed(at_place(high, place, -1)))
