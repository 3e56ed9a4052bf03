"""The verdict, and the numbers of a claim that the checker has accepted."""

from collections.abc import Iterator, Sequence

from exactspp.checker import proofs
from exactspp.checker.conclusions import Claim
from exactspp.checker.wording import extent
from exactspp.model.digits import Number
from exactspp.recognition.closed_forms import rounded_text
from exactspp.reports.algebraic import as_radicals, as_root
from exactspp.reports.bounds import bounds_sentence, bracket_blocks
from exactspp.reports.brackets import achieved, asked, continuum_remark, value_name
from exactspp.reports.design import design_of
from exactspp.reports.formats.document import (
    Block,
    Display,
    Items,
    Paragraph,
    Table,
    Text,
    Verdict,
    counted,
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
from exactspp.reports.notation import Notation, best_move, domain
from exactspp.reports.numbers import ExactForms, is_all_of
from exactspp.reports.strategies import strategy_blocks
from exactspp.search.record import Result

_DIGITS = 20  # where there is no result to say how many
_WIDEST_ROW = 76
_WIDEST_IN_VERDICT = 30


class Answer:
    """An accepted claim, with the proof that it came from."""

    def __init__(self, claim: Claim, proof: proofs.Proof, result: Result | None) -> None:
        """Without a result, the proof alone decides what is shown."""
        self.claim, self.proof = claim, proof
        self._digits = result.digits if result else _DIGITS
        self._seems_continuum = result is not None and result.seems_continuum
        self._brackets = asked(claim, result.only) if result else achieved(claim)
        is_wanted = result is None or result.method == "bounds"
        self.design = design_of(claim, proof, self._brackets) if is_wanted else None
        self._notation, self._forms = Notation.of(claim.problem), ExactForms()

    def verdict(self) -> Verdict:
        return Verdict(words("**Proved:** ") + self.sentence(), is_proved=True)

    def sentence(self) -> Text:
        problem, noun = self.claim.problem, self.claim.problem.solution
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
            case proofs.BoundsProof():
                return bounds_sentence(self._brackets)
            case proofs.ExclusionProof():
                return words("no {} of $F$ lies in the box below.", noun)

    def _saddle_sentence(self) -> Text:
        value, count = self._value, len(self.claim.points)
        shown = as_radicals(value, self._forms)
        about = "" if shown and width(shown) <= _WIDEST_IN_VERDICT else "about "
        shown = (
            shown if shown and not about else decimal(rounded_text(value, min(self._digits, 15)))
        )
        if alone := self.claim.problem.lone_player:
            where = f" at exactly {counted(count, 'point')}" if self.claim.complete else ""
            return words(
                "the global {} of $F$ on {} is attained{}, and is {}{}.",
                *(value_name(self.claim.problem), domain(alone), where, about, shown),
            )
        points = "a saddle point" if count == 1 else f"at least {count} saddle points"
        if self.claim.complete:
            points = f"exactly {counted(count, 'saddle point')}"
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
                    yield from bracket_blocks(self._brackets)
                for number, guarantee in enumerate(guarantees, 1):
                    yield from strategy_blocks(self._notation, number, guarantee)
            case proofs.ExclusionProof(region, index, _, reply):
                side = self.claim.problem.sides[index]
                ranges = (
                    formula("{} ≤ {} ≤ {}", rational(low), name, rational(high))
                    for name, (low, high) in zip(self._notation.symbols, region, strict=False)
                )
                fault = "is outside its set" if reply is None else "has a strictly better move"
                is_total = all(d.is_total for d in self.claim.problem.definitions)
                where = "wherever" if reply is None or is_total else "at every feasible point with"
                yield say("The {} {} {}", side.role, fault, where)
                yield Display(formula("{}.", joined(",", ranges)))

    def _points(self) -> Iterator[Block]:
        problem, points = self.claim.problem, self.claim.points
        yield say("The {} is", value_name(problem))
        root = as_root(self._notation, self._value, self._forms)
        yield Display(self._equation(formula("F^*"), self._value) + formula("," if root else "."))
        if root:
            yield Paragraph([*root, "."])
        choices = [
            list({tuple(map(id, p.x)): p.x for p in points}.values()),
            list({tuple(map(id, p.y)): p.y for p in points}.values()),
        ]
        for side, found in zip(problem.sides, choices, strict=True):
            for number, coordinates in enumerate(found if side.variables else [], 1):
                place = f", choice {number} of {len(found)}" if len(found) > 1 else ""
                yield say("The {}'s point {}{}:", side.role, best_move(side), place)
                yield self._coordinates(
                    [self._notation.symbols[i] for i in side.variables], coordinates
                )
        pairing = len(points) > 1 and not problem.lone_player
        yield say(
            ("Each $x^*$ forms a saddle point with each $y^*$. " if pairing else "")
            + "{} {}Decimals are off by at most one unit in the last place.",
            extent(problem, len(points), self.claim.complete),
            f"{continuum_remark(problem)} " if self._seems_continuum else "",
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
