"""For each kind of claim: its statement, and the library's rule with the certificate's data."""

from collections.abc import Iterable
from typing import NamedTuple

from exactspp.checker import facts, proofs
from exactspp.checker.completeness import cells
from exactspp.checker.copies import settled_by
from exactspp.coq import statement
from exactspp.coq.covers import cover
from exactspp.coq.ranges import Range, Ratio, range_of, ranges_apart
from exactspp.coq.scope import Scope
from exactspp.coq.sheet import Sheet, both
from exactspp.coq.statement import Box, Promise
from exactspp.coq.vocabulary import Vocabulary
from exactspp.model.constants import Constants
from exactspp.model.digits import Number, distinct_numbers
from exactspp.model.polynomials import Poly, height
from exactspp.model.statement import Side

_SIDES = ("Min", "Max")
_CHECKED = "ltac:(vm_cast_no_check (eq_refl true))"  # the kernel runs the check, at Qed
_REGION_BITS = 1024  # as many as the balls of `checker/positivity.py` have


class Theorem(NamedTuple):
    statement: list[str]
    modules: list[str]  # of the library
    rule: str  # a theorem of theirs, with all that comes before the statement's own F, X and Y
    premises: str = _CHECKED  # what comes after


class Translation:
    """Writes the data of one certificate onto a sheet."""

    def __init__(self, words: Vocabulary, sheet: Sheet, digits: int) -> None:
        self.words, self.sheet, self.problem = words, sheet, words.problem
        self.digits = digits
        self.term = words.written.term

    def theorem(self, proof: proofs.Proof) -> Theorem:
        match proof:
            case proofs.EmptyProof():
                return self._empty(proof)
            case proofs.KktProof():
                return self._kkt(proof)
            case proofs.SaddleProof():
                theorem = self._saddle(proof)
            case proofs.GapProof():
                theorem = self._gap(proof)
            case proofs.BoundsProof():
                theorem = self._bounds(proof)
            case proofs.ExclusionProof():
                theorem = self._exclusion(proof)
        return theorem._replace(statement=statement.with_a_value(self.words, theorem.statement))

    def _saddle(self, proof: proofs.SaddleProof) -> Theorem:
        problem, sheet = self.problem, self.sheet
        pairs = [(pair, self._scope(pair.constants)) for pair in proof.pairs]
        boxes, shown = [], []
        for side in problem.sides:
            numbers = _shown_pairs(side, proof)
            points = [[pairs[k][0].point[i] for i in side.variables] for k in numbers]
            scopes = [pairs[k][1] for k in numbers]
            boxes.append(ranges_apart(list(map(_numbers, scopes, points)), self.digits))
            ranges = map(Scope.ranges, scopes, points, boxes[-1])
            entries = zip(map(sheet.index, numbers), ranges, strict=True)
            shown.append(sheet.listed(f"({k}, {where})" for k, where in entries))
        first, scope = pairs[0]
        payoff = facts.at(problem.polynomial, first.constants, range(problem.width()), first.place)
        value = range_of(Number(first.constants, payoff), self.digits)
        scope.in_range(payoff, value)
        covers = [
            cover(s, pairs, c) for s, c in zip(problem.sides, proof.covers or (), strict=False)
        ]
        listed = sheet.listed(self._pair(*pair) for pair in pairs)
        data = f"{self.term} {self._defined(proof.defined)} {listed} {both(shown)} {value.term}"
        module, rule = "Saddles", f"(saddle_rule {data} {_CHECKED})"
        if covers:
            module, rule = "Covers", f"(complete_rule {data} {both(covers)} {_CHECKED})"
        if all(len(own) == 1 for own in boxes):
            lines = statement.one_point(self.words, boxes[0][0] + boxes[1][0], value, bool(covers))
            return Theorem(lines, [module, "OnePoint"], "one_point_claim", rule)
        lines = statement.several_points(self.words, boxes, value, bool(covers))
        return Theorem(
            lines, [module, "SeveralPoints"], "several_points_claim", f"{rule} {_CHECKED}"
        )

    def _gap(self, proof: proofs.GapProof) -> Theorem:
        promises, terms = zip(*map(self._promise, proof.guarantees), strict=True)
        rule = f"gap_rule {self.term} {self._defined(proof.defined)} {' '.join(terms)}"
        return Theorem(statement.gap(self.words, promises), ["Bounds"], rule)

    def _bounds(self, proof: proofs.BoundsProof) -> Theorem:
        promises, terms = zip(*map(self._promise, proof.guarantees), strict=True)
        rule = f"bounds_rule {self.term} {self._defined(proof.defined)} {self.sheet.listed(terms)}"
        return Theorem(statement.bounds(self.words, promises), ["Bounds"], rule)

    def _promise(self, guarantee: proofs.Guarantee) -> tuple[Promise, str]:
        """Return what the statement says of a guarantee, and the library's term for it."""
        scope = self._scope(guarantee.constants)
        points = [r.coordinates for r in guarantee.replies if guarantee.weights is not None]
        boxes = [self._box(scope, point) for point in points]
        places = self.sheet.listed(map(scope.ranges, points, boxes))
        return (guarantee, boxes), f"({self._guarantee(guarantee, scope)}, {places})"

    def _box(self, scope: Scope, point: Iterable[Poly]) -> Box:
        return [range_of(number, self.digits) for number in _numbers(scope, point)]

    def _empty(self, proof: proofs.EmptyProof) -> Theorem:
        refutation = self._scope(Constants(self.problem.width())).refutation(proof.refutation)
        lines = statement.emptiness(self.words, self.problem.sides[proof.side])
        return Theorem(
            lines, ["Empty"], f"empty_rule {self.term} {_SIDES[proof.side]} {refutation}"
        )

    def _kkt(self, proof: proofs.KktProof) -> Theorem:
        scope, listed = self._scope(proof.constants), self.sheet.listed
        inverses = both(listed(map(scope.polys, inverse)) for inverse in proof.inverses)
        cuts = both(
            listed(scope.reply(side, cut) for cut in proof.cuts[side.index])
            for side in self.problem.sides
        )
        refutation = scope.refutation(proof.refutation)
        rule = f"kkt_rule {self.term} {scope.numbers()} {inverses} {cuts} {refutation}"
        return Theorem(statement.absence(self.words), ["Kkt"], rule)

    def _exclusion(self, proof: proofs.ExclusionProof) -> Theorem:
        problem, scope = self.problem, self._scope(proof.constants)
        side, reply = problem.sides[proof.side], proof.reply
        region = [Range(Ratio.readable(low), Ratio.readable(high)) for low, high in proof.region]
        # Floating point reaches tiny products of the ends, and fixed point needs their bits.
        polys = [problem.polynomial, *side.constraints, *(reply.coordinates if reply else ())]
        polys += [argument for d in problem.definitions for argument in d.arguments]
        ends = max((int(end.height_bits()) for ends in proof.region for end in ends), default=0)
        longest = max(height(poly) + ends * int(poly.total_degree()) for poly in polys)
        scope.accuracy.bits = max(scope.accuracy.bits, _REGION_BITS + 2 * longest)
        if reply is None:
            name, reason, lines = "outside_rule", "", statement.outside(self.words, region, side)
        else:
            box = self._box(scope, reply.coordinates)
            # Outside X × Y, F may have no value to compare.
            only_feasible = not all(d.is_total for d in problem.definitions)
            name = "better_reply_rule"
            reason = f"{scope.reply(side, reply)} {scope.ranges(reply.coordinates, box)}"
            reason += " true" if only_feasible else " false"
            lines = statement.better_reply(self.words, region, side, box, only_feasible)
        ends_listed = self.sheet.listed(f"({r.low.term}, {r.high.term})" for r in region)
        rule = (
            f"{name} {self.term} {scope.numbers()} {ends_listed} {_SIDES[proof.side]}"
            f" {reason} {self._defined(proof.defined)}"
        )
        return Theorem(lines, ["Exclusion"], rule)

    def _pair(self, pair: proofs.SaddlePair, scope: Scope) -> str:
        scope.at_point(self.problem.sides, dict(enumerate(pair.place)))
        moving = both(scope.images(side, {}) for side in self.problem.sides)
        refutations = both(map(scope.refutation, pair.refutations))
        term = f"Pair {scope.numbers()} {scope.table(pair.place)} {moving} {refutations}"
        return self.sheet.named("pair", f"examine {self.term} ({term})")

    def _guarantee(self, guarantee: proofs.Guarantee, scope: Scope) -> str:
        problem, sheet, weights = self.problem, self.sheet, guarantee.weights
        side = problem.sides[guarantee.against]
        replies = sheet.listed(scope.reply(problem.opponent(side), r) for r in guarantee.replies)
        shares = sheet.listed(Ratio.of(weight).term for weight in weights or ())
        mixture = "None" if weights is None else f"(Some {shares})"
        settled = sheet.set_of(i for i in settled_by(problem, side) if i not in side.definitions)
        level = Ratio.readable(guarantee.level).term
        refutation = scope.refutation(guarantee.refutation)
        return sheet.named(
            "guarantee",
            f"Guarantee {scope.numbers()} {_SIDES[side.index]} {level}"
            f" {replies} {mixture} {settled} {refutation}",
        )

    def _defined(self, defined: proofs.Defined) -> str:
        scope = self._scope(Constants(self.problem.width()))
        return self.sheet.listed("[]" if r is None else f"[{scope.refutation(r)}]" for r in defined)

    def _scope(self, constants: Constants) -> Scope:
        return Scope(self.sheet, self.problem, constants)


def _shown_pairs(side: Side, proof: proofs.SaddleProof) -> list[int]:
    """Return the numbers of the pairs whose points of this player the claim lists."""
    if proof.covers:
        return sorted(cell.pair for _, cell in cells(proof.covers[side.index]))
    points = [(p.constants, [p.point[i] for i in side.variables]) for p in proof.pairs]
    return distinct_numbers(points)


def _numbers(scope: Scope, scalars: Iterable[Poly]) -> list[Number]:
    """Only a forged point has variables. It too gets a file, for Coq to reject."""
    constants = scope.constants
    return [Number(constants, s if constants.is_scalar(s) else 0 * s) for s in scalars]
