"""Variables as users give them: text, symbols, or entries of a MatrixSymbol or an IndexedBase.

A variable is known by its spelling. Only a whole problem gives it a name.
"""

from typing import Any

from exactspp.inputs.messages import quoted
from exactspp.model.errors import InputError

# Any other assumption would narrow the set behind the problem's back.
_NARROWING = (
    *("positive", "negative", "nonnegative", "nonpositive", "zero", "nonzero"),
    *("integer", "noninteger", "rational", "irrational", "algebraic", "transcendental"),
    *("imaginary", "infinite"),
)


def is_sympy(value: Any) -> bool:
    """Return whether this is a node of a SymPy expression, without importing SymPy."""
    return hasattr(type(value), "is_Relational")


def is_symbol(value: Any) -> bool:
    """Return whether this is a SymPy object that can be a variable."""
    if type(value).__name__ == "MatrixElement":
        return type(value.parent).__name__ == "MatrixSymbol"
    return is_sympy(value) and bool(value.is_Symbol or value.is_Indexed)


def as_symbol(variable: Any) -> Any:
    """Return the SymPy symbol with this name, or a symbol as it is."""
    import sympy

    return sympy.Symbol(variable) if isinstance(variable, str) else variable


def spelling_of(variable: Any) -> str:
    """Return what the user calls a variable, such as x1, x_{1} or X[0, 1]."""
    if not (isinstance(variable, str) or is_symbol(variable)):
        raise InputError(
            f"an object of type {type(variable).__name__} is not a variable. "
            'Give names, or symbols such as sympy.symbols("x1:4").'
        )
    return str(variable.name if getattr(variable, "is_Symbol", False) else variable)


def require_same(first: Any, second: Any) -> None:
    """Raise `InputError` unless two variables of one spelling are one.

    Text stands for any but a Dummy, and symbols of one name are one whatever they assume.
    """
    symbols = [v for v in (first, second) if not isinstance(v, str)]
    are_alike = len(symbols) < 2 or all(v.is_Symbol for v in symbols)
    if first != second and (not are_alike or any(v.is_Dummy for v in symbols)):
        raise InputError(f"two different symbols are called {_shown(first)}. Rename one.")


def require_unrestricted(variable: Any) -> None:
    """Raise `InputError` if a symbol assumes more than being real."""
    assumed = getattr(variable, "assumptions0", {})
    found = [fact for fact in _NARROWING if assumed.get(fact)]
    found += [f"not {fact}" for fact in ("real", "commutative") if assumed.get(fact) is False]
    if found:
        raise InputError(
            f"the symbol {_shown(variable)} is assumed to be {found[0]}, but only constraints "
            "restrict a variable here. Make it without assumptions, or with real=True alone."
        )


def _shown(variable: Any) -> str:
    return quoted(spelling_of(variable))[1:-1]
