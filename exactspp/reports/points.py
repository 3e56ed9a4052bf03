"""A proved value and its points, typeset: decimals first, and long exact forms in the appendix."""

from collections.abc import Iterator, Sequence

from exactspp.checker.conclusions import Claim
from exactspp.checker.wording import extent
from exactspp.model.digits import Number
from exactspp.model.statement import Side
from exactspp.recognition.closed_forms import rounded_text
from exactspp.reports.algebraic import as_radicals, as_root
from exactspp.reports.brackets import continuum_remark, value_name
from exactspp.reports.formats.document import (
    Block,
    Display,
    Items,
    Paragraph,
    Table,
    Text,
    counted,
    formulas_in,
    say,
    words,
)
from exactspp.reports.formats.formulas import Formula, decimal, formula, point, rational, width
from exactspp.reports.labels import telling_labels
from exactspp.reports.notation import Notation, best_move, domain
from exactspp.reports.numbers import ExactForms, is_all_of, trimmed

DIGITS = 20  # where there is no result to say how many
_WIDEST_ROW = 76
_WIDEST_IN_VERDICT = 30
_WIDEST_EXACT = 36  # of a form that stands beside its decimal
_MOST_IN_VECTOR = 12


class Points:
    """The solutions of a claim that has a value."""

    def __init__(self, notation: Notation, claim: Claim, value: Number, digits: int) -> None:
        self._notation, self._claim, self._value = notation, claim, value
        self._digits, self._forms = digits, ExactForms()

    def sentence(self) -> Text:
        problem, count = self._claim.problem, len(self._claim.points)
        shown, about = as_radicals(self._value, self._forms), ""
        if not shown or width(shown) > _WIDEST_IN_VERDICT:
            shown, about = decimal(rounded_text(self._value, min(self._digits, 15))), "about "
        if alone := problem.lone_player:
            where = f" at exactly {counted(count, 'point')}" if self._claim.complete else ""
            return words(
                "the global {} of $F$ on {} is attained{}, and is {}{}.",
                *(value_name(problem), domain(alone), where, about, shown),
            )
        points = "a saddle point" if count == 1 else f"at least {count} saddle points"
        if self._claim.complete:
            points = f"exactly {counted(count, 'saddle point')}"
        return words("$F$ has {}, with value {}{}.", points, about, shown)

    def blocks(self, seems_continuum: bool = False) -> Iterator[Block]:
        problem, points = self._claim.problem, self._claim.points
        named: list[tuple[Formula, str, Number]] = [(formula("F^*"), "", self._value)]
        yield say("The {} is", value_name(problem))
        yield Display(self._equation(formula("F^*"), self._value) + formula("."))
        for side in (side for side in problem.sides if side.variables):
            halves = ((p.x, p.y)[side.index] for p in points)
            choices = list({tuple(map(id, half)): half for half in halves}.values())
            yield from self._player(side, choices)
            for number, half in enumerate(choices, 1):
                choice = f"in choice {number}, " if choices[1:] else ""
                pairs = zip(side.variables, half, strict=True)
                named += [(self._notation.symbols[i], choice, value) for i, value in pairs]
        pairing = len(points) > 1 and not problem.lone_player
        text = words("Each $x^*$ forms a saddle point with each $y^*$. " if pairing else "")
        text.append(extent(problem, len(points), self._claim.complete))
        text += [f" {continuum_remark(problem)}"] * seems_continuum
        if not all(is_all_of(number, self._decimal(number)) for *_, number in named):
            text.append(" Decimals are off by at most one unit in the last place.")
        yield Paragraph(text)
        yield from self._long_forms(named)

    def _player(self, side: Side, choices: Sequence[Sequence[Number]]) -> Iterator[Block]:
        rows = [self._in_one_line(side, half) for half in choices]
        if all(rows):
            yield say("The {}'s point is{}", side.role, " any one of" if rows[1:] else "")
            yield Items([[row] for row in rows]) if rows[1:] else Display(rows[0] + formula("."))
            return
        for number, half in enumerate(choices, 1):
            place = f", choice {number} of {len(choices)}" if choices[1:] else ""
            yield say("The {}'s point {}{}:", side.role, best_move(side), place)
            yield from self._table(side, half)

    def _in_one_line(self, side: Side, numbers: Sequence[Number]) -> Formula:
        """Return one coordinate or a short point of integers, and nothing if it needs a table."""
        values = [number.rational for number in numbers]
        is_labelled = any(self._notation.problem.labels[side.variables.start : side.variables.stop])
        if is_labelled or len(values) > _MOST_IN_VECTOR:
            return ()
        if len(numbers) == 1:
            return self._equation(self._notation.variables(side), numbers[0])
        if not all(value is not None and value.q == 1 for value in values):
            return ()
        shown = formula("{} = {}", best_move(side), point(map(rational, values)))
        return shown if width(shown) <= _WIDEST_ROW else ()

    def _table(self, side: Side, numbers: Sequence[Number]) -> Iterator[Block]:
        shown = dict(zip(side.variables, numbers, strict=True))
        zeros = [i for i, number in shown.items() if number.rational == 0]
        if _MOST_IN_VECTOR < len(zeros) < len(shown):
            shown = {i: number for i, number in shown.items() if number.rational != 0}
        labels, symbols = telling_labels(self._notation.problem), self._notation.symbols
        near = [decimal(self._decimal(number)) for number in shown.values()]
        exact = [self._short_form(number) for number in shown.values()]
        columns: dict[str, list[Text]] = {
            "variable": [[symbols[i]] for i in shown],
            "label": [[labels[i]] if i in labels else [] for i in shown],
            f"to {self._digits} digits": [[row] for row in near],
            "exactly": [[row] if row and exact != near else [] for row in exact],
        }
        columns = {head: column for head, column in columns.items() if any(column)}
        widest = (
            max((width(p) for c in column for p in c if isinstance(p, tuple)), default=16)
            for column in columns.values()
        )
        if sum(widest) <= _WIDEST_ROW:
            yield Table(
                [[head] for head in columns], list(map(list, zip(*columns.values(), strict=True)))
            )
        else:
            remarks = {i: f" ({label})" for i, label in labels.items()}
            yield Items(
                [[self._equation(symbols[i], n), remarks.get(i, "")] for i, n in shown.items()]
            )
        if len(shown) < len(numbers):
            yield say("The other {} coordinates are 0.", len(zeros))

    def _decimal(self, number: Number) -> str:
        text = rounded_text(number, self._digits)
        return trimmed(text) if is_all_of(number, text) else text

    def _short_form(self, number: Number) -> Formula | None:
        exact = as_radicals(number, self._forms)
        return exact if exact and width(exact) <= _WIDEST_EXACT else None

    def _equation(self, name: Formula, number: Number) -> Formula:
        exact, digits = self._short_form(number), self._decimal(number)
        row = formula("{} = {}", name, exact) if exact else name
        if not is_all_of(number, digits):
            row = formula("{} ≈ {}", row, decimal(digits))
        elif exact != decimal(digits):
            row = formula("{} = {}", row, decimal(digits))
        return row

    def _long_forms(self, named: Sequence[tuple[Formula, str, Number]]) -> Iterator[Block]:
        """Give the exact forms that had no place beside their decimals."""
        items: list[Text] = []
        for name, choice, number in named:
            if self._short_form(number):
                continue
            if exact := as_radicals(number, self._forms):
                items.append(words("{}${} = {}$", choice, name, exact))
            elif root := as_root(self._notation, number, self._forms):
                items.append([choice, name, " is ", *root])
        listed = [Items(items)]
        if items and sum(map(width, formulas_in(listed))) <= 2 * _WIDEST_ROW:
            yield say("Exactly:")
            yield from listed
        elif items and (place := self._notation.appendix.add("The value and the points", listed)):
            yield say("{} gives these numbers exactly.", place)
