"""The Lagrange multiplier polynomials of (1.13) and (1.14), as SymPy objects."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from exactspp.inputs.symbolic import to_sympy
from exactspp.kkt.inverse import left_inverse, require_polynomial
from exactspp.model.arithmetic import multiply
from exactspp.model.polynomials import Poly, total
from exactspp.model.statement import Side, Statement


@dataclass(frozen=True)
class Multipliers:
    """The matrices of (1.10) to (1.12), with G1·G = I and H1·H = I, and the multipliers.

    Each player's equalities come first, then its inequalities g ≥ 0. At a saddle point,
    ∇ₓF = Σ lamᵢ·∇gᵢ and ∇ᵧF = Σ muⱼ·∇hⱼ, where an inequality has lamᵢ ≥ 0 but muⱼ ≤ 0.
    """

    G: Any
    H: Any
    G1: Any
    H1: Any
    lam: tuple[Any, ...]
    mu: tuple[Any, ...]


def derive_multipliers(problem: Statement, symbols: Sequence[Any]) -> Multipliers:
    """Return the multiplier polynomials in these symbols, or raise `SingularConstraints`."""
    require_polynomial(problem, "The formula for the multipliers")
    (g, g1, lam), (h, h1, mu) = (_of_side(problem, side, symbols) for side in problem.sides)
    return Multipliers(g, h, g1, h1, lam, mu)


def _of_side(
    problem: Statement, side: Side, symbols: Sequence[Any]
) -> tuple[Any, Any, tuple[Any, ...]]:
    import sympy

    def matrix(rows: Sequence[Sequence[Poly]], width: int) -> Any:
        entries = [to_sympy(p, symbols) if p else 0 for row in rows for p in row]
        return sympy.ImmutableMatrix(len(rows), width, entries)

    constraints, inverse = side.constraints, left_inverse(side, problem.ring)
    count = len(constraints)
    stacked = [[g.derivative(k) for g in constraints] for k in side.variables]
    stacked += [[g * int(i == j) for j, g in enumerate(constraints)] for i in range(count)]
    gradient = [problem.polynomial.derivative(k) for k in side.variables]
    values = (total(problem.ring, map(multiply, row, gradient)) for row in inverse)
    return (
        matrix(stacked, count),
        matrix(inverse, len(stacked)),
        tuple(to_sympy(value, symbols) for value in values),
    )
