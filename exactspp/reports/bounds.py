"""Brackets and the design behind them, typeset."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from exactspp.inputs.numbers import to_rational
from exactspp.model.digits import decimal_text
from exactspp.reports.brackets import Shown, are_disjoint, width_of
from exactspp.reports.design import Design
from exactspp.reports.formats.document import Block, Items, Paragraph, Table, Text, say, words
from exactspp.reports.formats.formulas import Formula, decimal, formula, joined, rational, width
from exactspp.reports.notation import Notation, brief, domain, move

_WIDEST_ROW = 60
_VALUES = {  # what a sentence calls each, and its formula
    "min-max": ("min-max", "inf_x sup_y F(x, y)"),
    "max-min": ("max-min", "sup_y inf_x F(x, y)"),
    "mixed value": ("the mixed value", "F_m"),
    "infimum": ("the infimum", "inf_x F(x)"),
    "supremum": ("the supremum", "sup_y F(y)"),
}


def bounds_sentence(brackets: Sequence[Shown]) -> Text:
    """Say where each value lies, in decimals."""
    text: Text = []
    for shown in brackets:
        ends = [decimal(end) for end in (shown.lower, shown.upper) if end]
        if ends:
            how = (
                "lies between {} and {}"
                if ends[1:]
                else "is at least {}"
                if shown.lower
                else "is at most {}"
            )
            text += words(f"{'; ' * bool(text)}{_VALUES[shown.name][0]} {how}", *ends)
    if are_disjoint(brackets):
        text += [
            ". The brackets of min-max and max-min are disjoint, so ",
            formula("F"),
            " has no saddle point",
        ]
    return [*text, "."] if text else words("the strategies below secure their levels.")


def bracket_blocks(notation: Notation, brackets: Sequence[Shown]) -> Iterator[Block]:
    """Give each bracket with its formula and its width."""
    yield from notation.abridged(
        "The brackets", lambda own: [Items([_bracket(own, shown) for shown in brackets])]
    )
    if any(shown.name == "mixed value" for shown in brackets):
        yield say("In the mixed value $F_m$, both players choose at random and $F$ is averaged.")


def _bracket(notation: Notation, shown: Shown) -> Text:
    def end(level: Fraction | None, outwards: str | None) -> Formula:
        if level is None or outwards is None:
            return ()
        exact = rational(value := to_rational(level))
        return decimal(outwards) if notation.is_brief and brief(value) != exact else exact

    lower, upper = shown.bracket.lower, shown.bracket.upper
    label, meaning = _VALUES[shown.name]
    parts = [end(lower, shown.lower), formula(meaning), end(upper, shown.upper)]
    text = words("**{}:** ", label[0].upper() + label[1:])
    if lower is None and upper is None:
        return [*text, "no bound is proved"]
    text.append(joined("≤", filter(None, parts)))
    if lower is None or upper is None:
        return [*text, f"; no {'lower' if lower is None else 'upper'} bound is proved"]
    gap = width_of(shown.bracket)
    return text + (words(", a width of about {}", decimal(decimal_text(gap, 2))) if gap else [])


def design_blocks(notation: Notation, design: Design) -> Iterator[Block]:
    side, opponent = design.side, notation.problem.opponent(design.side)
    promise = formula(f"F {'<>'[side.index]} {{}}", decimal(design.bound))
    if opponent.variables:
        text = words(
            "This design of the {} keeps {} for every ${} ∈ {}$",
            *(side.role, promise, move(opponent), domain(opponent)),
        )
    else:
        text = words("This point of {} has {}", domain(side), promise)
    is_exact = all(c.is_exact for c in design.coordinates)
    note = (
        ":"
        if is_exact
        else ". A decimal after ≈ is rounded, and the proof is for the exact number:"
    )
    yield Paragraph([*text, note])
    yield Items(
        [
            [formula(f"{{}} {'≈='[c.is_exact]} {{}}", notation.symbols[i], decimal(c.decimal))]
            for i, c in zip(side.variables, design.coordinates, strict=True)
        ]
    )
    if design.cases:
        yield say(
            "Its worst cases are these, among the replies that the proof uses{}. They are computed "
            "and rounded, and are not part of the claim.",
            f", and {design.omitted:,} more" if design.omitted else "",
        )
        names = [*(notation.symbols[i] for i in opponent.variables), formula("F")]
        rows = [[*map(decimal, case.coordinates), decimal(case.value)] for case in design.cases]
        yield _table(names, rows)


def _table(names: Sequence[Formula], rows: Sequence[Sequence[Formula]]) -> Block:
    columns = zip(names, *rows, strict=True)
    if sum(2 + max(map(width, column)) for column in columns) <= _WIDEST_ROW:
        return Table([[name] for name in names], [[[cell] for cell in row] for row in rows])
    equations = (
        (formula("{} ≈ {}", *pair) for pair in zip(names, row, strict=True)) for row in rows
    )
    return Items([[joined(",", row)] for row in equations])
