"""SymPy and array input, and SymPy output. SymPy is imported only where it is needed."""

from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from functools import reduce
from itertools import groupby
from typing import Any

from flint import fmpq

from exactspp.inputs.arranging import as_fraction, in_reading_order
from exactspp.inputs.expansion import Sized
from exactspp.inputs.expressions import STRICT, TextReader
from exactspp.inputs.frames import is_pandas, listed
from exactspp.inputs.graphs import term
from exactspp.inputs.indexed import entries_of, entry_budget, is_implicit, summands
from exactspp.inputs.messages import ALLOWED, NOT_ALGEBRAIC, transcendental, undeclared
from exactspp.inputs.moduli import ComplexReader, require_shallow
from exactspp.inputs.numbers import is_ratio, numeral_for, shape_of, to_rational, unwrapped
from exactspp.inputs.parts import Constraint, Formula
from exactspp.inputs.variables import (
    as_symbol,
    is_symbol,
    is_sympy,
    require_same,
    require_unrestricted,
    spelling_of,
)
from exactspp.model import limits
from exactspp.model.errors import InputError, LimitError
from exactspp.model.graph import Node, Terms
from exactspp.model.polynomials import Poly, terms

_JUMPS = ("sign", "Piecewise", "Heaviside", "floor", "ceiling", "frac", "Mod")
_CURES = dict.fromkeys(("Product", "Derivative", "DotProduct"), " Call .doit() on it.")
_CURES["Determinant"] = " Write X.as_explicit().det()."
# Why a node is refused, by the name of its class.
_REFUSALS = {
    "Pi": f'"pi" {NOT_ALGEBRAIC}',
    "Exp1": f'"E" {NOT_ALGEBRAIC}',
    "ComplexInfinity": "it holds zoo, which SymPy makes of a division by zero",
    **{kind: f"it holds {kind}, which can jump and is not supported. {ALLOWED}" for kind in _JUMPS},
}


def to_sympy(poly: Poly, names: Sequence[Any]) -> Any:
    """Return `poly` as a SymPy expression, with the name or symbol `names[i]` for variable i."""
    import sympy

    return sympy.Add(
        *(
            sympy.Mul(
                sympy.Rational(int(coefficient.p), int(coefficient.q)),
                *(as_symbol(names[i]) ** len(list(run)) for i, run in groupby(monomial)),
            )
            for monomial, coefficient in terms(poly)
        )
    )


def flattened(items: Any, depth: int = 0) -> Iterator[Any]:
    """Yield the entries of nested lists, arrays, matrices and conjunctions, row by row."""
    if depth > limits.NESTING:
        raise LimitError(f"lists are nested more than {limits.NESTING} deep")
    if isinstance(items, Set | Mapping):
        raise InputError(f"a {type(items).__name__} does not give entries in order. Use a list.")
    if is_sympy(items) and type(items).__name__ == "And":
        items = items.args
    elif is_pandas(items):
        items = listed(items)
    elif is_implicit(items):
        items = entries_of(items)
    elif hasattr(items, "tolist") and getattr(items, "shape", None):
        # An array's own entries keep their precision, which decides their shortest decimal.
        items = items.flat if hasattr(items, "dtype") else items.tolist()
    elif isinstance(items, str | bytes) or not isinstance(items := unwrapped(items), Iterable):
        yield items
        return
    for item in items:
        yield from flattened(item, depth + 1)


class SymbolicReader:
    """Reads SymPy objects, numbers and text under the limits of problem files."""

    def __init__(self, variables: Sequence[Any]) -> None:
        self.variables = variables
        self._declared = {spelling_of(variable): variable for variable in variables}
        self.text = TextReader(list(self._declared))
        self.expansion, self.operations = self.text.expansion, self.text.operations
        self.graph = self.text.graph
        self._complex = ComplexReader(self.expansion, self._value)
        self._symbols = dict(zip(variables, self.text.variables.values(), strict=True))
        self._terms = entry_budget()
        # SymPy shares subexpressions, so a small object can be an exponentially large tree.
        self._seen: dict[int, tuple[Any, Formula]] = {}

    def formula(self, given: Any) -> Formula:
        """Return a polynomial in the variables and the definitions of `operations`, with a node."""
        given = unwrapped(given)
        if isinstance(given, str):
            return self.text.formula(given)
        if shape_of(given):
            raise InputError(f"this has the shape {given.shape}, and one formula is needed")
        value, node = self._read(given, 0)
        return Formula(self.operations.reduced(value), node)

    def number(self, given: Any) -> Formula:
        """Return a formula that has no variable."""
        if isinstance(given, str) and is_ratio(given):  # whatever the variables are called
            return self._number(given)
        number = self.formula(given)
        poly = number.value.poly
        if not poly.is_constant() and self.operations.enclosure(poly) is None:
            raise InputError("it has a variable, and must be a number. Write a constraint instead.")
        return number

    def constraints(self, value: Any) -> list[Constraint]:
        """Return the constraints of a text, a relation, or an equation between matrices."""
        if isinstance(value, str):
            return self.text.constraints(value)
        if type(value).__name__ in ("bool", "BooleanTrue", "BooleanFalse"):
            raise InputError(
                f"it is {value}, since Python or SymPy has already decided it. Write "
                "sympy.Eq(a, b) for a == b, use symbols without assumptions such as "
                "positive=True, and leave out comparisons that have no variable."
            )
        if not (is_sympy(value) and value.is_Relational):
            raise InputError(
                f"an object of type {type(value).__name__} is not a constraint. "
                'Write a <= b, a >= b, sympy.Eq(a, b), or text such as "0 <= x1 <= 1".'
            )
        if value.rel_op not in ("==", "<=", ">="):
            raise InputError(f"it uses {value.rel_op}. {STRICT}")
        if shape_of(value.lhs) != shape_of(value.rhs):
            raise InputError("its two sides differ in shape")
        found = []
        for left, right in zip(flattened(value.lhs), flattened(value.rhs), strict=True):
            found += self.text.compare([self._read(left, 0), self._read(right, 0)], [value.rel_op])
        return found

    def _read(self, node: Any, depth: int) -> Formula:
        require_shallow(depth)
        if id(node) not in self._seen:
            self._seen[id(node)] = node, self._convert(node, depth + 1)
        return self._seen[id(node)][1]

    def _value(self, node: Any, depth: int) -> Sized:
        return self._read(node, depth).value

    def _convert(self, node: Any, depth: int) -> Formula:
        if not is_sympy(node) or getattr(node, "is_Number", False):
            return self._number(node)
        if is_symbol(node):
            return self._symbols.get(node) or self._variable(node)
        if is_implicit(node) or _kind(node) == "MatrixElement":
            return self._read(_only_entry(node), depth)
        if _kind(node) in ("Sum", "Trace"):
            return self._sum(summands(node, self._terms), depth)
        if self._complex.holds_i(node, depth):  # SymPy writes |z|² as z·z̄, multiplied out
            return self._ratio(*self._complex.real(node, depth))
        if node.is_Add:
            return self._sum(node.args, depth)
        if node.is_Mul:
            return self._product(node.args, depth)
        if node.is_Pow:
            if node.exp.is_Number and node.exp.is_negative:
                return self._product([node], depth)
            return self._power(node.base, self._exponent(node, depth), depth)
        if self._is_modulus(node, depth):
            return self._power(node, fmpq(1), depth)
        if (kind := _kind(node)) in ("Abs", "Max", "Min"):
            values, nodes = zip(*(self._read(a, depth) for a in node.args), strict=True)
            name = kind.lower()
            return Formula(self.operations.call(name, values), self.graph.call(name, nodes))
        if kind in ("re", "conjugate", "im"):  # SymPy does not know that every value here is real
            inside = self._read(node.args[0], depth)
            return self._number(0) if kind == "im" else inside
        if kind == "Piecewise" and self._is_identity(node.args[0].cond, depth):
            return self._read(node.args[0].expr, depth)  # real_root asks whether im(p) is zero
        if node.is_Poly and node.domain.characteristic() == 0:
            return self._read(node.as_expr(), depth)
        if kind in ("GoldenRatio", "TribonacciConstant"):
            return self._read(node.expand(func=True), depth)
        # The node is not quoted, since its text can be exponentially long.
        advice = _CURES.get(kind, "")
        unknown = f"it holds {kind}, which is not supported. {ALLOWED}{advice}"
        raise InputError(_REFUSALS.get(kind) or transcendental(kind) or unknown)

    def _number(self, given: Any) -> Formula:
        return Formula(self.expansion.constant(to_rational(given)), term(numeral_for(given)))

    def _sum(self, parts: Iterable[Any], depth: int) -> Formula:
        read: list[Formula] = []

        def values() -> Iterator[Sized]:
            for part in parts:
                read.append(self._read(part, depth))
                yield read[-1].value

        return Formula(self.expansion.sum(values()), self.graph.sum(in_reading_order(read)))

    def _ratio(self, above: Sized, below: Sized) -> Formula:
        node: Node = Terms.of(above.poly)
        if below.poly != 1:
            node = self.graph.product([node, Terms.of(below.poly)], "/")
        return Formula(self.operations.quotient(above, below), node)

    def _exponent(self, factor: Any, depth: int) -> fmpq:
        return (
            self.operations.exponent(self._value(factor.exp, depth)) if factor.is_Pow else fmpq(1)
        )

    def _power(self, base: Any, exponent: fmpq, depth: int) -> Formula:
        if self._is_modulus(base, depth):
            square = self._complex.squared_modulus(base.args[0], depth)
            return self._raised(self._ratio(*square), exponent / 2)
        if exponent.q == 1 and exponent.p % 2 == 0 and _kind(base) == "Abs":
            value, node = self._read(base.args[0], depth)  # the |p|² of a norm take no definition
            return self._raised(Formula(value, self.graph.call("abs", [node])), exponent)
        radicand = self._read(base, depth)
        if exponent.q > 1 and self.operations.is_surely_negative(radicand.value.poly):
            raise InputError(
                "it holds a root of a negative number, which is not real in SymPy. "
                "For the real root of an odd degree, write sympy.real_root."
            )
        return self._raised(radicand, exponent)

    def _raised(self, base: Formula, exponent: fmpq) -> Formula:
        value = self.operations.power(base.value, exponent)
        if exponent == fmpq(1, 2):
            return Formula(value, self.graph.call("sqrt", [base.node]))
        return Formula(value, self.graph.power(base.node, str(exponent)))

    def _is_modulus(self, node: Any, depth: int) -> bool:
        return _kind(node) == "Abs" and self._complex.holds_i(node.args[0], depth)

    def _product(self, factors: Sequence[Any], depth: int) -> Formula:
        """SymPy writes p/q as p·q⁻¹."""
        rest, above, below = list(factors), list[Formula](), list[Formula]()
        for sign in [factor for factor in factors if _kind(_base(factor)) == "sign"]:
            if root := self._real_root(sign, rest, depth):
                radicand, exponent = root
                side = above if exponent > 0 else below
                side.append(self._raised(radicand, abs(exponent)))
        for factor in rest:
            if factor.is_Pow and factor.exp.is_Number and factor.exp.is_negative:
                below.append(self._power(factor.base, -self._exponent(factor, depth), depth))
            else:
                above.append(self._read(factor, depth))
        above = above or [self._number(1)]
        dividend = reduce(self.expansion.product, (factor.value for factor in above))
        value = self.operations.fraction(dividend, [factor.value for factor in below])
        return Formula(value, as_fraction(self.graph, above, below))

    def _real_root(self, sign: Any, factors: list[Any], depth: int) -> tuple[Formula, fmpq] | None:
        """Take sign(p)ʲ·|p|^(k/n) out of the factors if it is p^(k/n), and return p and k/n."""
        j, radicand = self._exponent(sign, depth), self._read(_base(sign).args[0], depth)
        for size in (factor for factor in factors if _kind(_base(factor)) == "Abs"):
            exponent = self._exponent(size, depth)
            fits = j.q == 1 and exponent.q % 2 == 1 and (exponent.p - j.p) % 2 == 0
            if not (fits and j * exponent > 0):
                continue
            inside = self._value(_base(size).args[0], depth)
            either = inside, self.expansion.negative(inside)
            if any(self._cancel(radicand.value, p) for p in either):
                for taken in (sign, size):
                    del factors[[factor is taken for factor in factors].index(True)]
                return radicand, exponent
        return None

    def _is_identity(self, condition: Any, depth: int) -> bool:
        if _kind(condition) != "Equality":
            return False
        left, right = (self._value(side, depth) for side in condition.args)
        return self._cancel(left, self.expansion.negative(right))

    def _cancel(self, first: Sized, second: Sized) -> bool:
        return not self.expansion.sum((first, second)).poly

    def _variable(self, symbol: Any) -> Formula:
        if (spelling := spelling_of(symbol)) not in self._declared:
            raise InputError(
                f"{undeclared(spelling)} The objective may use both players' variables, and "
                "a constraint only those of its own domain. Give a parameter its exact value."
            )
        declared = self._declared[spelling]
        if symbol != declared:
            require_same(symbol, declared)
            require_unrestricted(symbol)
        return self.text.variables[spelling]


def _only_entry(node: Any) -> Any:
    """Return the entry that a matrix expression comes to."""
    if _kind(node) == "MatrixElement":
        if (
            node.i.is_Integer
            and node.j.is_Integer
            and (entry := node.parent[node.i, node.j]) != node
        ):
            return entry
        raise InputError(
            "it holds an entry of a matrix that cannot be worked out. Give whole numbers as "
            "indices, and call .as_explicit() on the matrix."
        )
    if len(entries := entries_of(node)) != 1:
        raise InputError(f"this has the shape {node.shape}, and one formula is needed")
    return entries[0]


def _kind(node: Any) -> str:
    return type(node).__name__


def _base(factor: Any) -> Any:
    return factor.base if factor.is_Pow else factor
