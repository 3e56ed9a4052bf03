"""The proof that a list of saddle points is complete, as Coq's terms."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import reduce

from exactspp.checker import directions, facts, rivalry
from exactspp.checker.completeness import zeros_of
from exactspp.checker.facts import Facts
from exactspp.checker.proofs import (
    Confinement,
    Cover,
    Directions,
    Identity,
    Isolation,
    Pins,
    SaddlePair,
    Split,
    Steps,
)
from exactspp.coq.scope import Scope
from exactspp.model.arithmetic import dot
from exactspp.model.constants import Linear
from exactspp.model.polynomials import Poly, variables_of
from exactspp.model.statement import Side


def cover(
    side: Side,
    pairs: Sequence[tuple[SaddlePair, Scope]],
    tree: Cover,
    walls: rivalry.Walls = (),
) -> str:
    sheet = pairs[0][1].sheet
    if isinstance(tree, Split):
        cases = (
            cover(side, pairs, case, (*walls, (tree.polynomial, is_nonnegative)))
            for is_nonnegative, case in ((False, tree.negative), (True, tree.nonnegative))
        )
        return sheet.named("wall", f"Wall {sheet.expression(tree.polynomial)} {' '.join(cases)}")
    cell = _Cell(side, *pairs[tree.pair], len(tree.replies)).term(walls, tree)
    return f"(Isolating {sheet.index(tree.pair)} {sheet.named('cell', cell)})"


class _Cell:
    """Follows the facts of one cell, since the hints for its pins are computed from them."""

    def __init__(self, side: Side, pair: SaddlePair, outer: Scope, replies: int) -> None:
        self.problem, self.sheet, self.side = outer.problem, outer.sheet, side
        self.opponent, self.own = self.problem.opponent(side), pair.refutations[side.index]
        self.constants, self.place = rivalry.with_room(self.problem, pair, replies)
        self.scope = Scope(self.sheet, self.problem, self.constants, outer.accuracy)
        self.better = facts.improvement(self.problem, side, self.constants, self.place)

    def term(self, walls: rivalry.Walls, cell: Isolation) -> str:
        known = rivalry.cell_facts(self.better, self.problem, self.side, self.place, walls, cell)
        replies = self.sheet.listed(self.scope.reply(self.opponent, r) for r in cell.replies)
        confinement = self._confinement(known, cell.confinement)
        return f"Cell {replies} {self._directions(cell.directions)} {confinement}"

    def _confinement(self, known: Facts, proof: Confinement) -> str:
        scope, sheet = self.scope, self.sheet
        if isinstance(proof, Steps):
            rest = self._confinement(reduce(Facts.with_lemma, proof.steps, known), proof.then)
            return sheet.named("steps", f"ConfinedAfter {scope.steps(proof.steps)} {rest}")
        if isinstance(proof, Identity):
            return f"(Refuted {scope.refutation(proof)})"
        if isinstance(proof, Pins):
            return sheet.named("pins", f"Pins {self._groups(known, proof)}")
        if isinstance(proof, Split):
            cases = map(
                self._confinement,
                known.cases(proof.polynomial),
                (proof.negative, proof.nonnegative),
            )
            return sheet.named(
                "cases", f"Cases {scope.poly(scope.shortened(proof.polynomial))} {' '.join(cases)}"
            )
        terms = "None" if proof.terms is None else f"(Some {scope.terms(*proof.terms)})"
        zeros = sheet.listed(f"({sheet.index(k)}, {sheet.index(i)})" for k, i in proof.zeros)
        rest = self._confinement(known.with_zero(zeros_of(known, proof, self.own)), proof.then)
        return sheet.named("sum", f"ZeroSum {terms} {zeros} {rest}")

    def _groups(self, known: Facts, pins: Pins) -> str:
        groups, pinned = [], set[int]()
        for group in filter(None, pins.groups):
            rows = [self.constants.linear_form(known.equalities[j], pinned) or {} for j in group]
            unknowns = sorted(set[int]().union(*rows))
            pinned.update(unknowns)
            symbols = self.sheet.listed(map(self.scope.symbol, unknowns))
            gram = self.scope.gram(self._normal_matrix(rows, unknowns))
            groups.append(f"Group {self.sheet.indices(group)} {symbols} {gram}")
        return self.sheet.listed(groups)

    def _normal_matrix(
        self, rows: Sequence[Linear], unknowns: Sequence[int]
    ) -> tuple[tuple[Poly, ...], ...]:
        """Return the lower triangle of AᵀA."""
        entries = defaultdict[tuple[int, int], Poly](lambda: self.constants.ring.constant(0))
        for row in rows:
            for i, j in ((i, j) for i in row for j in row if j <= i):
                entries[i, j] += row[i] * row[j]
        return tuple(tuple(entries[i, j] for j in unknowns if j <= i) for i in unknowns)

    def _directions(self, given: Directions) -> str:
        if not (given.lines or given.rays):
            return "no_slopes"
        problem, constants, sheet = self.problem, self.constants, self.sheet
        forms = [constants.linear_form(direction) or {} for direction in given.all]
        steered = directions.steered(problem, self.opponent, set[int]().union(*forms))
        images = dict(enumerate(self.place))
        active = list(directions.boundaries(problem, self.opponent, constants, images, steered))
        for boundary in active if constants.box else ():
            slopes = list(filter(constants.reduce, boundary.normal.values()))
            self.scope.decides(slopes + [s * s for s in slopes])  # a divisor's square is tested
            self.scope.decides(self._slope(boundary.normal, form) for form in forms)
        terms = [
            sheet.listed(f"({sheet.index(i)}, {self.scope.poly(w)})" for i, w in form.items())
            for form in forms
        ]
        lines, rays = terms[: len(given.lines)], terms[len(given.lines) :][: len(given.rays)]
        inward = "[]" if given.inward is None else terms[-1]
        is_bent = max(steered, default=0) >= problem.size or any(
            boundary.is_equality and boundary.is_curved for boundary in active
        )
        mending = f"(Some {sheet.of('Mending', 'mending_works')})" if is_bent else "None"
        return (
            f"({sheet.of('Directions', 'Along')} (Directions {sheet.listed(lines)}"
            f" {sheet.listed(rays)} {inward} {sheet.set_of(sorted(steered))} {mending}"
            f" {self._menders(steered, active)}))"
        )

    def _menders(self, steered: set[int], active: Sequence[directions.Boundary]) -> str:
        """Name a variable of its own for each curved equality. Those lead the active boundaries."""
        counts, moved = Counter(i for boundary in active for i in boundary.normal), iter(active)

        def mender(equality: Poly) -> str:
            boundary = next(moved, None) if steered & variables_of(equality) else None
            slopes = boundary.normal.items() if boundary and boundary.is_curved else ()
            own = (i for i, slope in slopes if counts[i] == 1 and self.constants.sign(slope))
            return next((f"Some {self.sheet.index(i)}" for i in own), "None")

        return self.sheet.listed(map(mender, self.opponent.equalities))

    def _slope(self, normal: Linear, direction: Linear) -> Poly:
        shared = [i for i in direction if i in normal]
        return dot(self.constants.ring, [normal[i] for i in shared], [direction[i] for i in shared])
