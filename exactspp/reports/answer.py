"""The verdict, and the numbers of a claim that the checker has accepted."""

from collections.abc import Iterator

from exactspp.checker import proofs
from exactspp.checker.conclusions import Claim
from exactspp.reports.bounds import bounds_sentence, bracket_blocks
from exactspp.reports.brackets import achieved, asked
from exactspp.reports.design import design_of
from exactspp.reports.formats.document import (
    Block,
    Display,
    Text,
    Verdict,
    say,
    words,
)
from exactspp.reports.formats.formulas import (
    formula,
    joined,
    rational,
)
from exactspp.reports.given import broken_in_box
from exactspp.reports.notation import Notation, brief, domain, with_decimals
from exactspp.reports.points import DIGITS, Points
from exactspp.reports.strategies import strategy_blocks
from exactspp.search.record import Result

_SECOND_MOVER = (
    "Whoever moves second can bring $F$ to their own side of that level, by the strategies below. "
    "At a saddle point, moving second would be no advantage."
)


class Answer:
    """An accepted claim, with the proof that it came from."""

    def __init__(
        self, notation: Notation, claim: Claim, proof: proofs.Proof, result: Result | None
    ) -> None:
        """Without a result, the proof alone decides what is shown."""
        self.claim, self.proof = claim, proof
        digits = result.digits if result else DIGITS
        self._points = None if claim.value is None else Points(notation, claim, claim.value, digits)
        self._seems_continuum = result is not None and result.seems_continuum
        self._brackets = asked(claim, result.only) if result else achieved(claim)
        is_wanted = result is None or result.method == "bounds"
        self.design = design_of(claim, proof, self._brackets) if is_wanted else None
        self._notation, self._has_given = notation, bool(result and result.given)

    def verdict(self) -> Verdict:
        return Verdict(words("**Proved:** ") + self.sentence(), is_proved=True)

    def sentence(self) -> Text:
        problem, noun = self.claim.problem, self.claim.problem.solution
        if self._points:
            return self._points.sentence()
        match self.proof:
            case proofs.GapProof(guarantees):
                level = with_decimals(brief(guarantees[0].level), [guarantees[0].level])
                return words(
                    "$F$ has no {}, since the level {} separates the players.", noun, level
                )
            case proofs.EmptyProof(side):
                return words("$F$ has no {}, since {} is empty.", noun, domain(problem.sides[side]))
            case proofs.KktProof():
                return words("$F$ has no {}, since no point meets the necessary conditions.", noun)
            case proofs.BoundsProof():
                return bounds_sentence(self._brackets)
            case _:
                return words("no {} of $F$ lies in the box below.", noun)

    def blocks(self) -> Iterator[Block]:
        """Yield what the verdict leaves out. For some claims that is nothing."""
        if self._points:
            yield from self._points.blocks(self._seems_continuum)
        match self.proof:
            case proofs.GapProof(guarantees) | proofs.BoundsProof(guarantees):
                if isinstance(self.proof, proofs.BoundsProof):
                    yield from bracket_blocks(self._notation, self._brackets)
                elif not self.claim.problem.lone_player:
                    yield say(_SECOND_MOVER)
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
                if reply is None and not self._has_given:
                    yield from broken_in_box(self._notation, self.proof)
