"""The verdict, and the numbers of a claim that the checker has accepted."""

from collections.abc import Iterator, Sequence

from exactspp.checker import proofs
from exactspp.checker.conclusions import Bracket, Claim
from exactspp.inputs.numbers import to_rational
from exactspp.model.digits import Number, decimal_text
from exactspp.recognition.closed_forms import rounded_text
from exactspp.reports.algebraic import as_radicals, as_root
from exactspp.reports.formats.document import (
    Block,
    Display,
    Items,
    Paragraph,
    Table,
    Text,
    Verdict,
    say,
    words,
)
from exactspp.reports.formats.formulas import (
    Formula,
    Quotient,
    decimal,
    formula,
    joined,
    rational,
    width,
)
from exactspp.reports.notation import Notation, best_move, domain, role, solution
from exactspp.reports.numbers import ExactForms, is_all_of
from exactspp.reports.strategies import strategy_blocks

_WIDEST_ROW = 76
_WIDEST_IN_VERDICT = 30


class Answer:
    """An accepted claim, with the proof that it came from."""

    def __init__(self, claim: Claim, proof: proofs.Proof, digits: int) -> None:
        self.claim, self.proof, self._digits = claim, proof, digits
        self._notation, self._forms = Notation.of(claim.problem), ExactForms()

    def verdict(self) -> Verdict:
        return Verdict(words("**Proved:** ") + self._sentence(), is_proved=True)

    def _sentence(self) -> Text:
        problem, noun = self.claim.problem, solution(self.claim.problem)
        match self.proof:
            case proofs.SaddleProof():
                return self._saddle_sentence()
            case proofs.GapProof(guarantees):
                level = rational(guarantees[0].level)
                return words(
                    "$F$ has no {}, since the level {} separates the players.", noun, level
                )
            case proofs.EmptyProof(side):
                return words("$F$ has no {}, since {} is empty.", noun, domain(problem.sides[side]))
            case proofs.KktProof():
                return words("$F$ has no {}, since no point meets the necessary conditions.", noun)
            case proofs.BoundsProof() if problem.is_minimisation:
                return words("the infimum of $F$ on $X$ lies within the bounds below.")
            case proofs.BoundsProof():
                return words("min-max, max-min and the mixed value lie within the bounds below.")
            case proofs.ExclusionProof():
                return words("no {} of $F$ lies in the box below.", noun)

    def _saddle_sentence(self) -> Text:
        value, count = self._value, len(self.claim.points)
        shown = as_radicals(value, self._forms)
        about = "" if shown and width(shown) <= _WIDEST_IN_VERDICT else "about "
        shown = (
            shown if shown and not about else decimal(rounded_text(value, min(self._digits, 15)))
        )
        if self.claim.problem.is_minimisation:
            return words("the global minimum of $F$ on $X$ is attained, and is {}{}.", about, shown)
        points = "a saddle point" if count == 1 else f"at least {count} saddle points"
        return words("$F$ has {}, with value {}{}.", points, about, shown)

    @property
    def _value(self) -> Number:
        if self.claim.value is None:
            raise ValueError("only a saddle point has a value")
        return self.claim.value

    def blocks(self) -> Iterator[Block]:
        """Yield what the verdict leaves out. For some claims that is nothing."""
        match self.proof:
            case proofs.SaddleProof():
                yield from self._points()
            case proofs.GapProof(guarantees) | proofs.BoundsProof(guarantees):
                if isinstance(self.proof, proofs.BoundsProof):
                    yield from self._brackets()
                for number, guarantee in enumerate(guarantees, 1):
                    yield from strategy_blocks(self._notation, number, guarantee)
            case proofs.ExclusionProof(region, index, _, reply):
                side = self.claim.problem.sides[index]
                ranges = (
                    formula("{} ≤ {} ≤ {}", rational(low), name, rational(high))
                    for name, (low, high) in zip(self._notation.symbols, region, strict=True)
                )
                fault = "is outside its set" if reply is None else "has a strictly better move"
                yield say("The {} {} wherever", role(side), fault)
                yield Display(formula("{}.", joined(",", ranges)))

    def _points(self) -> Iterator[Block]:
        problem, points = self.claim.problem, self.claim.points
        yield say("The {} is", "minimum" if problem.is_minimisation else "value")
        root = as_root(self._notation, self._value, self._forms)
        yield Display(self._equation(formula("F^*"), self._value) + formula("," if root else "."))
        if root:
            yield Paragraph([*root, "."])
        choices = [
            list(dict.fromkeys(p.x for p in points)),
            list(dict.fromkeys(p.y for p in points)),
        ]
        for side, found in zip(problem.sides, choices, strict=True):
            for number, coordinates in enumerate(found if side.variables else [], 1):
                place = f", choice {number} of {len(found)}" if len(found) > 1 else ""
                yield say("The {}'s point {}{}:", role(side), best_move(side), place)
                yield self._coordinates(
                    [self._notation.symbols[i] for i in side.variables], coordinates
                )
        pairing = len(points) > 1 and not problem.is_minimisation
        yield say(
            ("Each $x^*$ forms a saddle point with each $y^*$. " if pairing else "")
            + "That there are no other {}s is not claimed. Decimals are off by at most one unit "
            "in the last place.",
            solution(problem),
        )

    def _equation(self, name: Formula, number: Number) -> Formula:
        exact, digits = as_radicals(number, self._forms), rounded_text(number, self._digits)
        row = formula("{} = {}", name, exact) if exact else name
        if not is_all_of(number, digits):
            return formula("{} ≈ {}", row, decimal(digits))
        is_fraction = any(isinstance(node, Quotient) for node in row)
        return formula("{} = {}", row, decimal(digits)) if is_fraction else row

    def _coordinates(self, names: Sequence[Formula], numbers: Sequence[Number]) -> Block:
        roots = [as_root(self._notation, number, self._forms) for number in numbers]
        exact = [as_radicals(number, self._forms) or () for number in numbers]
        near = [decimal(rounded_text(number, self._digits)) for number in numbers]
        columns = {"variable": names, "exactly": exact, f"to {self._digits} digits": near}
        columns = {head: column for head, column in columns.items() if any(column)}
        if any(roots) or sum(max(map(width, column)) for column in columns.values()) > _WIDEST_ROW:
            return Items(
                [
                    [self._equation(name, number), *([" is ", *root] if root else [])]
                    for name, number, root in zip(names, numbers, roots, strict=True)
                ]
            )
        rows = zip(*columns.values(), strict=True)
        return Table(
            [[head] for head in columns], [[[c] if c else [] for c in row] for row in rows]
        )

    def _brackets(self) -> Iterator[Block]:
        claim = self.claim
        if claim.problem.is_minimisation:
            yield Items([_bracket("the infimum", formula("inf_x F(x)"), claim.minmax)])
            return
        yield Items(
            [
                _bracket("min-max", formula("inf_x sup_y F(x, y)"), claim.minmax),
                _bracket("max-min", formula("sup_y inf_x F(x, y)"), claim.maxmin),
                _bracket("the mixed value", formula("F_m"), claim.mixed),
            ]
        )
        yield say("In the mixed value $F_m$, both players choose at random and $F$ is averaged.")


def _bracket(label: str, value: Formula, bracket: Bracket) -> Text:
    lower, upper = bracket.lower, bracket.upper
    parts = [() if lower is None else rational(to_rational(lower)), value]
    parts += [() if upper is None else rational(to_rational(upper))]
    text = words("**{}:** ", label[0].upper() + label[1:])
    if lower is None and upper is None:
        return [*text, "no bound is proved"]
    text.append(joined("≤", filter(None, parts)))
    if lower is None or upper is None:
        return [*text, f"; no {'lower' if lower is None else 'upper'} bound is proved"]
    return text + words(
        ", a width of about {}", decimal(decimal_text(to_rational(upper - lower), 2))
    )
