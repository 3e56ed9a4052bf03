"""Text for a problem file from polynomials alone, where the written formulas are not known."""

from collections.abc import Iterable, Sequence
from itertools import groupby

from flint import fmpq

from exactspp.inputs import sides
from exactspp.inputs.assembly import unseen
from exactspp.inputs.files import require_length
from exactspp.model.definitions import Definition, Operation
from exactspp.model.errors import InputError
from exactspp.model.polynomials import Monomial, Poly, terms
from exactspp.model.statement import Side, Statement

_PLACES = 9  # of a decimal; a number that needs more is written as a fraction


class Expanded:
    """Writes a problem multiplied out, with each definition in the places where it is used."""

    def __init__(self, problem: Statement) -> None:
        self._problem, self._length = problem, 0
        self.names = list(problem.names)  # and then a text for each definition
        for definition in problem.definitions:
            self.names.append(self._definition(definition))
            self._length = 0  # it is counted where it is used

    def objective(self) -> str:
        polynomial, own = self._problem.polynomial, self._problem.objective_definitions
        return _joined(self._terms(polynomial) + self._hidden([polynomial], own))

    def constraints(self, side: Side) -> tuple[str | None, list[str]]:
        """Return the named set that a player's constraints begin with, and the other ones."""
        hidden = self._hidden(side.constraints, side.definitions)
        name, equalities, inequalities = (None, 0, 0) if hidden else self._named_set(side)
        rules = [("==", h) for h in side.equalities[equalities:]]
        rules += [(">=", g) for g in side.inequalities[inequalities:]]
        texts = [self._constraint(*rule, []) for rule in rules[:-1]]
        texts += [self._constraint(*rule, hidden) for rule in rules[-1:]]
        return name, texts

    def _named_set(self, side: Side) -> tuple[str | None, int, int]:
        """Return the set that the constraints begin with, and how many of each kind it has."""
        gens = self._problem.polynomial.context().gens()
        for name, build in sides.SETS.items():
            rules = build([gens[i] for i in side.variables])
            h, g = (tuple(p for relation, p in rules if relation == r) for r in ("==", ">="))
            if (side.equalities[: len(h)], side.inequalities[: len(g)]) == (h, g):
                return name, len(h), len(g)
        return None, 0, 0

    def _constraint(self, relation: str, poly: Poly, hidden: list[str]) -> str:
        """The number goes to the right, and an inequality begins with a positive term."""
        pairs = terms(poly)
        if relation == ">=" and pairs and pairs[0][0] and pairs[0][1] < 0:
            relation, pairs = "<=", terms(-poly)
        number = pairs.pop()[1] if pairs and not pairs[-1][0] else fmpq(0)
        left = _joined([*(self._term(*pair) for pair in pairs), *hidden])
        return f"{left} {relation} {_joined([_term(-number, [])])}"

    def _hidden(self, polys: Iterable[Poly], own: range) -> list[str]:
        """A definition that only takes points away is added, times zero."""
        numbered = {i: d for i, d in self._problem.numbered.items() if i in own}
        return [self._term((i,), fmpq(0)) for i in unseen(polys, numbered)]

    def _definition(self, definition: Definition) -> str:
        """Return text that is safe as a factor and under a power."""
        parts = list(map(self._sum, definition.arguments))
        atoms = [part if part.isidentifier() or part.isdigit() else f"({part})" for part in parts]
        if definition.operation == Operation.QUOTIENT:
            return f"({atoms[0]}/{atoms[1]})"
        word = "sqrt" if definition.degree else str(definition.operation)
        free = [w for w in (word, word.capitalize()) if w not in self._problem.names]
        if definition.degree and (definition.degree > 2 or not free):
            return f"({atoms[0]}^(1/{definition.degree}))"
        if not free:
            raise InputError(
                f"{word} and {word.capitalize()} are both variables, which leaves the function "
                "no name. Rename one."
            )
        return f"{free[0]}({', '.join(parts)})"

    def _sum(self, poly: Poly) -> str:
        return _joined(self._terms(poly))

    def _terms(self, poly: Poly) -> list[str]:
        return [self._term(*pair) for pair in terms(poly)]

    def _term(self, monomial: Monomial, coefficient: fmpq) -> str:
        factors = []
        for i, run in groupby(monomial):
            base, k = self.names[i], len(list(run))
            if k % 2 == 0 and self._is_abs(i):  # the reader would take it out of an even power
                factors.append(base)
                k -= 1
            factors.append(base if k == 1 else f"{base}^{k}")
        self._length += sum(map(len, factors)) + coefficient.height_bits() // 4
        require_length(self._length)
        return _term(coefficient, factors)

    def _is_abs(self, i: int) -> bool:
        k = i - self._problem.size
        return k >= 0 and self._problem.definitions[k].operation == Operation.ABS


def _term(coefficient: fmpq, factors: list[str]) -> str:
    size = abs(coefficient)
    number = str(size)
    if size.q > 1 and 10**_PLACES % size.q == 0:
        digits = str(size * 10**_PLACES).zfill(_PLACES + 1)
        number = f"{digits[:-_PLACES]}.{digits[-_PLACES:]}".rstrip("0")
    product = "*".join(factors if factors and size == 1 else [number, *factors])
    return f"{'-' if coefficient < 0 else '+'} {product}"


def _joined(words: Sequence[str]) -> str:
    text = " ".join(words) or "+ 0"
    return text[2:] if text[0] == "+" else f"-{text[2:]}"
