"""A problem's polynomials and definitions, written back as SymPy formulas of the same meaning."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import groupby
from typing import Any

from flint import fmpq

from exactspp.inputs.assembly import depths, merged, unseen
from exactspp.inputs.dependencies import needed
from exactspp.inputs.parts import Constraint
from exactspp.inputs.symbolic import SymbolicReader, to_sympy
from exactspp.inputs.variables import as_symbol
from exactspp.model.definitions import Definition, Operation
from exactspp.model.errors import InputError
from exactspp.model.polynomials import Monomial, Poly, rational, terms

_DEEPEST_EVALUATED = 12  # SymPy's own simplification can take exponential time in the depth


def formulas(
    polys: Sequence[Poly],
    variables: Sequence[Any],
    definitions: Sequence[Definition],
    own: Collection[int],
) -> list[Any]:
    """Return expressions that are read back as these polynomials and the definitions in `own`.

    SymPy makes x of sqrt(x)**2, which has a value at more points. So its usual form is returned
    only if that is read alike, and otherwise an unevaluated one.
    """
    numbered = dict(enumerate(definitions, len(variables)))
    hidden = unseen(polys, {i: numbered[i] for i in own})
    if not (used := needed(polys, numbered, hidden)):
        return [to_sympy(poly, variables) for poly in polys]
    literal = _Writer(variables, used, evaluate=False).formulas(polys, hidden)
    if hidden or max(depths(used).values()) > _DEEPEST_EVALUATED:
        return literal
    usual = _Writer(variables, used, evaluate=True).formulas(polys, hidden)
    try:
        return usual if _meaning(usual, variables) == _meaning(literal, variables) else literal
    except InputError:
        return literal


def _meaning(expressions: Iterable[Any], variables: Sequence[Any]) -> object:
    reader = SymbolicReader(variables)
    found: list[Constraint] = [("==", reader.formula(e).value.poly) for e in expressions]
    return merged(len(variables), [reader.text.part(found)]).key


class _Writer:
    def __init__(
        self, variables: Sequence[Any], definitions: Mapping[int, Definition], evaluate: bool
    ) -> None:
        import sympy

        self._sympy, self._evaluate = sympy, evaluate
        self._names = dict(enumerate(map(as_symbol, variables)))
        for i, definition in definitions.items():
            self._names[i] = self._definition(definition)

    def formulas(self, polys: Sequence[Poly], hidden: Sequence[int]) -> list[Any]:
        """A definition that only takes points away is added to the last formula, times zero."""
        *firsts, last = map(terms, polys)
        return list(map(self._sum, [*firsts, last + [((i,), fmpq(0)) for i in hidden]]))

    def _sum(self, pairs: Iterable[tuple[Monomial, fmpq]]) -> Any:
        return self._sympy.Add(*(self._term(*pair) for pair in pairs), evaluate=self._evaluate)

    def _term(self, monomial: Monomial, coefficient: fmpq) -> Any:
        sympy = self._sympy
        factors = [sympy.Rational(int(coefficient.p), int(coefficient.q))] * (coefficient != 1)
        for i, run in groupby(monomial):
            base, k = self._names[i], len(list(run))
            # The reader would take the Abs out of an even power.
            is_spelled = k == 1 or (isinstance(base, sympy.Abs) and k % 2 == 0)
            factors += [base] * k if is_spelled else [sympy.Pow(base, k, evaluate=self._evaluate)]
        return sympy.Mul(*factors, evaluate=self._evaluate)

    def _definition(self, definition: Definition) -> Any:
        sympy, evaluate = self._sympy, self._evaluate
        first, *rest = arguments = [self._sum(terms(poly)) for poly in definition.arguments]
        if definition.operation == Operation.QUOTIENT:
            return sympy.Mul(first, sympy.Pow(*rest, -1, evaluate=evaluate), evaluate=evaluate)
        if definition.degree:
            exponent, (radicand,) = sympy.Rational(1, definition.degree), definition.arguments
            if definition.is_even_root or (radicand.is_constant() and rational(radicand) > 0):
                return sympy.Pow(first, exponent, evaluate=evaluate)
            size = sympy.Pow(sympy.Abs(first, evaluate=False), exponent, evaluate=evaluate)
            return sympy.Mul(sympy.sign(first, evaluate=False), size, evaluate=evaluate)
        function = getattr(sympy, definition.operation.capitalize())
        if evaluate and rest:
            arguments = [b for a in arguments for b in (a.args if a.func is function else [a])]
        return function(*arguments, evaluate=False)
