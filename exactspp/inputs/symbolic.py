"""SymPy and array input, and SymPy output. SymPy is imported only where it is needed."""

from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from functools import reduce
from itertools import groupby
from typing import Any

from flint import fmpq

from exactspp.inputs.expansion import Sized
from exactspp.inputs.expressions import STRICT, Constraint, TextReader, undeclared
from exactspp.inputs.messages import quoted
from exactspp.inputs.numbers import shape_of, to_rational, unwrapped
from exactspp.inputs.operations import NOT_ALGEBRAIC, is_transcendental
from exactspp.model import limits
from exactspp.model.definitions import Definition, Operation
from exactspp.model.errors import InputError, LimitError
from exactspp.model.polynomials import Poly, terms

# Any other assumption would narrow the set behind the problem's back.
_NARROWING = (
    *("positive", "negative", "nonnegative", "nonpositive", "zero", "nonzero"),
    *("integer", "noninteger", "rational", "irrational", "algebraic", "transcendental"),
    *("imaginary", "infinite"),
)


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


def with_definitions(variables: Sequence[Any], definitions: Sequence[Definition]) -> list[Any]:
    """Return the variables, and then each definition as a SymPy expression."""
    import sympy

    names = list(variables)
    for definition in definitions:
        arguments = [to_sympy(argument, names) for argument in definition.arguments]
        if definition.operation == Operation.QUOTIENT:
            names.append(arguments[0] / arguments[1])
        elif definition.degree:
            names.append(sympy.root(*arguments, definition.degree))
        else:
            function = getattr(sympy, definition.operation.capitalize())
            names.append(function(*arguments, evaluate=False))
    return names


def as_symbol(variable: Any) -> Any:
    """Return the SymPy symbol with this name, or a symbol as it is."""
    import sympy

    return sympy.Symbol(variable) if isinstance(variable, str) else variable


def name_of(variable: Any) -> str:
    """Return the name of a variable that is given as text or as a SymPy symbol."""
    if isinstance(variable, str):
        return str(variable)
    if _is_sympy(variable) and variable.is_Symbol:
        return str(variable.name)
    raise InputError(
        f"an object of type {type(variable).__name__} is not a variable. "
        'Give names, or symbols such as sympy.symbols("x1:4").'
    )


def require_same(first: Any, second: Any) -> None:
    """Raise `InputError` unless two variables of one name are one. A Dummy is only itself."""
    if first != second and any(getattr(v, "is_Dummy", False) for v in (first, second)):
        raise InputError(f"two different symbols are called {name_of(first)}. Rename one.")


def require_unrestricted(variable: Any) -> None:
    """Raise `InputError` if a symbol assumes more than being real."""
    assumed = getattr(variable, "assumptions0", {})
    found = [fact for fact in _NARROWING if assumed.get(fact)]
    found += [f"not {fact}" for fact in ("real", "commutative") if assumed.get(fact) is False]
    if found:
        raise InputError(
            f"the symbol {variable.name} is assumed to be {found[0]}, but only constraints "
            "restrict a variable here. Make it without assumptions, or with real=True alone."
        )


def flattened(items: Any, depth: int = 0) -> Iterator[Any]:
    """Yield the entries of nested lists, arrays, matrices and conjunctions, row by row."""
    if depth > limits.NESTING:
        raise LimitError(f"lists are nested more than {limits.NESTING} deep")
    if isinstance(items, Set | Mapping):
        raise InputError(f"a {type(items).__name__} does not give entries in order. Use a list.")
    if _is_sympy(items) and type(items).__name__ == "And":
        items = items.args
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
        self._declared = {name_of(variable): variable for variable in variables}
        self._text = TextReader(list(self._declared))
        self.expansion, self.operations = self._text.expansion, self._text.operations
        # SymPy shares subexpressions, so a small object can be an exponentially large tree.
        self._seen: dict[int, tuple[Any, Sized]] = {}

    def polynomial(self, value: Any) -> Poly:
        value = unwrapped(value)
        if isinstance(value, str):
            return self._text.polynomial(value)
        if shape_of(value):
            raise InputError(f"this has the shape {value.shape}, and one formula is needed")
        return self._read(value, 0).poly

    def constraints(self, value: Any) -> list[Constraint]:
        """Return the constraints of a text, a relation, or an equation between matrices."""
        if isinstance(value, str):
            return self._text.constraints(value)
        if type(value).__name__ in ("bool", "BooleanTrue", "BooleanFalse"):
            raise InputError(
                f"it is {value}, since Python or SymPy has already decided it. Write "
                "sympy.Eq(a, b) for a == b, use symbols without assumptions such as "
                "positive=True, and leave out comparisons that have no variable."
            )
        if not (_is_sympy(value) and value.is_Relational):
            raise InputError(
                f"an object of type {type(value).__name__} is not a constraint. "
                'Write a <= b, a >= b, sympy.Eq(a, b), or text such as "0 <= x1 <= 1".'
            )
        if value.rel_op not in ("==", "<=", ">="):
            raise InputError(f"it uses {value.rel_op}. {STRICT}")
        if shape_of(value.lhs) != shape_of(value.rhs):
            raise InputError("its two sides differ in shape")
        return [
            self._text.compare(self._read(left, 0), value.rel_op, self._read(right, 0))
            for left, right in zip(flattened(value.lhs), flattened(value.rhs), strict=True)
        ]

    def _read(self, node: Any, depth: int) -> Sized:
        if depth > 2 * limits.NESTING:  # a bracket takes two levels, a sum and a product
            raise LimitError(f"the expression is nested more than {limits.NESTING} deep")
        if id(node) not in self._seen:
            self._seen[id(node)] = node, self._convert(node, depth + 1)
        return self._seen[id(node)][1]

    def _convert(self, node: Any, depth: int) -> Sized:
        expansion = self.expansion
        if not _is_sympy(node) or getattr(node, "is_Number", False):
            return expansion.constant(to_rational(node))
        if node.is_Symbol:
            return self._variable(node)
        if node.is_Add:
            return expansion.sum(self._read(part, depth) for part in node.args)
        if node.is_Mul:
            return self._product(node.args, depth)
        if node.is_Pow:
            return self.operations.power(self._read(node.base, depth), self._read(node.exp, depth))
        if (kind := type(node).__name__) in ("Abs", "Max", "Min"):
            return self.operations.call(kind.lower(), [self._read(a, depth) for a in node.args])
        if node.is_Poly and node.domain.characteristic() == 0:
            return self._read(node.as_expr(), depth)
        if node.is_NumberSymbol and node.is_algebraic:  # the golden ratio and its like
            return self._read(node.expand(func=True), depth)
        if node.is_NumberSymbol or is_transcendental(kind):
            raise InputError(f"{quoted(node)} {NOT_ALGEBRAIC}")
        raise InputError(
            f"it holds {kind}. Formulas may have real numbers, +, -, *, /, rational powers, Abs, "
            "Max and Min. Call .doit() on sums and derivatives."
        )

    def _product(self, factors: Sequence[Any], depth: int) -> Sized:
        """SymPy writes p/q as p·q⁻¹. All the divisors of a product make one quotient."""
        above, below = [], []
        for factor in factors:
            if factor.is_Pow and factor.exp.is_Number and factor.exp.is_negative:
                base, exponent = (self._read(part, depth) for part in (factor.base, -factor.exp))
                below.append(self.operations.power(base, exponent))
            else:
                above.append(self._read(factor, depth))
        value = reduce(self.expansion.product, above or [self.expansion.constant(fmpq(1))])
        if not below:
            return value
        return self.operations.quotient(value, reduce(self.expansion.product, below))

    def _variable(self, symbol: Any) -> Sized:
        if symbol.name not in self._declared:
            raise InputError(
                f"{undeclared(symbol.name)} The objective may use both players' variables, and "
                "a constraint only those of its own domain. Substitute numbers for parameters."
            )
        declared = self._declared[symbol.name]
        if symbol != declared:
            require_same(symbol, declared)
            require_unrestricted(symbol)
        return self._text.variables[symbol.name]


def _is_sympy(value: Any) -> bool:
    """Return whether this is a node of a SymPy expression, without importing SymPy."""
    return hasattr(type(value), "is_Relational")
