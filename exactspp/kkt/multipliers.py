"""The Lagrange multiplier polynomials of (1.13) and (1.14), as SymPy objects."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from exactspp.kkt.inverse import left_inverse
from exactspp.model.limits import multiply
from exactspp.model.polynomials import Poly, total
from exactspp.model.problem import Problem, Side
from exactspp.model.symbolic import to_sympy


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


def multipliers(problem: Problem) -> Multipliers:
    """Return the multiplier polynomials, or raise `SingularConstraints` if none are found."""
    (g, g1, lam), (h, h1, mu) = (_of_side(problem, side) for side in problem.sides)
    return Multipliers(g, h, g1, h1, lam, mu)


def _of_side(problem: Problem, side: Side) -> tuple[Any, Any, tuple[Any, ...]]:
    import sympy

    def matrix(rows: Sequence[Sequence[Poly]], width: int) -> Any:
        entries = [to_sympy(p, problem._symbols) if p else 0 for row in rows for p in row]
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
        tuple(to_sympy(value, problem._symbols) for value in values),
    )
