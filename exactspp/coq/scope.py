"""Polynomials, refutations and replies as Coq's terms, in the ring of some constants."""

from collections.abc import Iterable, Sequence

from flint import fmpq, fmpz

from exactspp.algebra.univariate import reduced_in_field
from exactspp.checker.copies import Images, images_of, moving_with, put
from exactspp.checker.proofs import Block, Identity, Matrix, Refutation, Reply, Step, Steps
from exactspp.coq.hints import Accuracy
from exactspp.coq.ranges import Range
from exactspp.coq.sheet import Sheet, common_denominator
from exactspp.model.constants import Constants
from exactspp.model.polynomials import Monomial, Poly, terms
from exactspp.model.statement import Side, Statement


class Scope:
    """Writes terms, and notes which signs Coq will have to decide in checking them."""

    def __init__(
        self, sheet: Sheet, problem: Statement, constants: Constants, shared: Accuracy | None = None
    ) -> None:
        self.sheet, self.problem, self.constants = sheet, problem, constants
        self.accuracy = shared or Accuracy(constants)
        self._monomials: dict[Monomial, str] = {}

    def numbers(self) -> str:
        """Return the constants. This comes last, when it is known how precise they must be."""
        sheet = self.sheet
        if not self.constants.box:
            return f"(Rationals (2 ^ {self.accuracy.bits}))"
        box = self.accuracy.enclosure()
        axes = [self._monomial((self.constants.first + j,)) for j in range(len(box.centre))]
        offsets = (
            sheet.named("row", sheet.sum_of((a, u) for a, u in zip(row, axes, strict=True) if a))
            for row in box.offsets
        )
        centre = sheet.listed(map(sheet.integer, box.centre))
        system = f"{self.polys(self.constants.equations)} (2 ^ {box.bits}) {centre} {box.radius}"
        hints = f"{box.step} {sheet.listed(offsets)}"
        isolated = sheet.of("Existence", "Isolated")
        return sheet.named("constants", f"{isolated} (System {system}) {hints}")

    def symbol(self, variable: int) -> str:
        """Return a variable of the ring as a constant, a slot, or the copy of one for a reply."""
        problem = self.problem
        if variable >= self.constants.first:
            return f"(Con {variable - self.constants.first})"
        if variable < problem.width():
            return f"(Var 0 {variable})"
        reply, number = divmod(variable - problem.size, len(problem.definitions))
        return f"(Var {reply} {problem.size + number})"

    def poly(self, poly: Poly) -> str:
        if poly == 0 or poly == 1:
            return "one" if poly else "zero"
        return self._over(poly, common_denominator([poly]))

    def polys(self, polys: Iterable[Poly]) -> str:
        return self.sheet.listed(map(self.poly, polys))

    def table(self, polys: Sequence[Poly]) -> str:
        """Return a point. With one denominator for all, Coq adds its terms without a gcd."""
        shared = common_denominator(polys)
        longest = max((common_denominator([poly]).bit_length() for poly in polys), default=0)
        if shared.bit_length() > 2 * longest:
            return self.sheet.table(map(self.poly, polys))
        return self.sheet.table(self._over(poly, shared) for poly in polys)

    def shortened(self, poly: Poly) -> Poly:
        return reduced_in_field(self.constants, poly)

    def gram(self, triangle: Matrix) -> str:
        """The certificate has the lower triangle, and Coq takes the upper."""
        triangle = tuple(tuple(map(self.shortened, row)) for row in triangle)
        sheet, rounding = self.sheet, self.accuracy.for_definite(self.constants, triangle)
        denominator = common_denominator(entry for row in triangle for entry in row)
        columns = (
            [self._horner(row[j], denominator) for row in triangle[j:]]
            for j in range(len(triangle))
        )
        rows = sheet.listed(f"({first}, {sheet.listed(rest)})" for first, *rest in columns)
        entries = f"(all_over {sheet.integer(denominator)} {rows})"
        return f"(Gram {entries} (2 ^ {rounding.bits}) {rounding.margin})"

    def block(self, block: Block) -> str:
        factors = self.sheet.indices(block.factors)
        if block.basis == (1,):
            self.decides(block.gram[0])
            return f"Multiple {factors} {self.poly(block.gram[0][0])}"
        basis = self.polys(map(self.shortened, block.basis))
        return self.sheet.named("block", f"Block {factors} {basis} {self.gram(block.gram)}")

    def terms(self, blocks: Iterable[Block], multipliers: Sequence[Poly]) -> str:
        sheet = self.sheet
        listed = sheet.listed(map(self.block, blocks))
        numbered = sheet.listed(
            f"({sheet.index(k)}, {self.poly(self.shortened(poly))})"
            for k, poly in enumerate(multipliers)
            if poly
        )
        return sheet.named("terms", f"Terms {listed} {numbered}")

    def refutation(self, proof: Refutation) -> str:
        if isinstance(proof, Steps):
            steps = self.steps(proof.steps)
            return self.sheet.named("steps", f"Steps {steps} {self.refutation(proof.then)}")
        if isinstance(proof, Identity):
            rest = self.terms(proof.blocks, proof.multipliers)
            return f"(Identity {self.sheet.indices(proof.positive)} {rest})"
        cases = f"{self.refutation(proof.negative)} {self.refutation(proof.nonnegative)}"
        wall = self.poly(self.shortened(proof.polynomial))
        return self.sheet.named("split", f"Split {wall} {cases}")

    def steps(self, steps: Iterable[Step]) -> str:
        terms = []
        for step in steps:
            kind = "Strict" if step.is_strict else "Weak"
            fact = self.poly(self.shortened(step.polynomial))
            terms.append(self.sheet.named("step", f"{kind} {fact} {self.refutation(step.proof)}"))
        return self.sheet.listed(terms)

    def images(self, side: Side, given: Images) -> str:
        """Say of each definition whether its value is given, changes with the player, or stays."""
        moving = moving_with(self.problem, [*side.variables, *given])
        return self.sheet.table(
            f"Given {self.poly(given[i])}" if i in given else "Copied" if i in moving else "Kept"
            for i in self.problem.numbered
        )

    def reply(self, side: Side, reply: Reply) -> str:
        given = images_of(self.problem, side, reply.coordinates, reply.values)
        self.at_point([side], given)
        landing = self.sheet.listed(map(self.refutation, reply.landing))
        images = self.images(side, given)
        return self.sheet.named(
            "reply", f"Reply {self.table(reply.coordinates)} {images} {landing}"
        )

    def ranges(self, scalars: Sequence[Poly], box: Sequence[Range]) -> str:
        for scalar, ends in zip(scalars, box, strict=True):
            self.in_range(scalar, ends)
        return self.sheet.listed(r.term for r in box)

    def in_range(self, scalar: Poly, ends: Range) -> None:
        """Provide for testing that the scalar lies in the range."""
        self.decides(scalar - end.value for end in (ends.low, ends.high))

    def at_point(self, sides: Iterable[Side], images: Images) -> None:
        """Provide for testing the players' constraints at a point, and the values given there."""
        if self.constants.box:
            polys = [g for side in sides for g in side.inequalities]
            for i, definition in self.problem.numbered.items():
                if i in images:
                    value = definition.arguments[0].context().gen(i)
                    polys += [*definition.inequalities(value), definition.arguments[-1]]
            self.decides(put(poly, self.constants.ring, images) for poly in polys)

    def decides(self, scalars: Iterable[Poly]) -> None:
        self.accuracy.for_signs(self.constants, scalars)

    def _over(self, poly: Poly, denominator: fmpz) -> str:
        term = f"(Over {self._horner(poly, denominator)} {self.sheet.integer(denominator)})"
        return term if len(term) < 1000 else self.sheet.named("poly", term)

    def _horner(self, poly: Poly, denominator: fmpz) -> str:
        """Return the polynomial times a multiple of its denominators."""
        pairs = ((fmpq(c * denominator).p, self._monomial(m)) for m, c in terms(poly))
        return self.sheet.sum_of(pairs)

    def _monomial(self, monomial: Monomial) -> str:
        if monomial not in self._monomials:
            factors = "; ".join(map(self.symbol, monomial))
            self._monomials[monomial] = self.sheet.named("m", f"monomial [{factors}]")
        return self._monomials[monomial]
