"""The saddle point problem, in exact rationals."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from exactspp.model.errors import InputError
from exactspp.model.messages import at, escaped
from exactspp.model.polynomials import Poly, Ring, text

if TYPE_CHECKING:
    from exactspp.model.domain import Domain


@dataclass(frozen=True)
class Side:
    """One player: it minimises sign·F over {equalities = 0, inequalities ≥ 0}.

    The polynomials lie in the problem's ring and use only this player's variables.
    """

    index: int  # 0 for the minimiser, 1 for the maximiser
    variables: range
    equalities: tuple[Poly, ...]
    inequalities: tuple[Poly, ...]

    @property
    def sign(self) -> int:
        return 1 - 2 * self.index

    @property
    def letter(self) -> str:
        return "xy"[self.index]

    @property
    def constraints(self) -> tuple[Poly, ...]:
        """The equalities, then the inequalities."""
        return self.equalities + self.inequalities


class Problem:
    """Find (x*, y*) in X × Y with F(x*, y) ≤ F(x*, y*) ≤ F(x, y*) for all x in X and y in Y.

    `objective` is a SymPy expression or text. Without `maximize` the problem is to minimise
    globally. Two problems are equal if they differ only in name, and in the order, repetition
    and scaling of their constraints.
    """

    name: str | None
    names: tuple[str, ...]  # the minimiser's variables, then the maximiser's
    polynomial: Poly  # F
    sides: tuple[Side, Side]
    _given: tuple[Any, ...] = ()  # the caller's own symbols, if the problem was made from any

    def __init__(
        self,
        objective: Any,
        minimize: Domain,
        maximize: Domain | None = None,
        *,
        name: str | None = None,
    ) -> None:
        # These modules build on this one, and reading a certificate needs none of them.
        from exactspp.model.domain import Domain
        from exactspp.model.sides import joined_names, side
        from exactspp.model.symbolic import SymbolicReader

        if not isinstance(minimize, Domain) or not isinstance(maximize, Domain | None):
            raise InputError(
                "minimize and maximize must be domains, such as simplex(x), space(x) or "
                "Domain(x, constraints). Only maximize may be left out."
            )
        if not isinstance(name, str | None):
            raise InputError(f"name must be text, not {type(name).__name__}")
        self.name = name
        self.names = joined_names(minimize._names, maximize._names if maximize else ())
        self._given = minimize._variables + (maximize._variables if maximize else ())
        with at("objective"):
            self.polynomial = SymbolicReader(self._given).polynomial(objective)
        count, size = len(minimize._variables), len(self.names)
        self.sides = (
            minimize._as_side(0, 0, size),
            maximize._as_side(1, count, size) if maximize else side(1, range(size, size), ()),
        )

    @classmethod
    def _exact(
        cls, name: str | None, names: tuple[str, ...], polynomial: Poly, sides: tuple[Side, Side]
    ) -> Problem:
        problem = cls.__new__(cls)
        problem.name, problem.names = name, names
        problem.polynomial, problem.sides = polynomial, sides
        return problem

    @property
    def objective(self) -> Any:
        """F, as a SymPy expression."""
        from exactspp.model.symbolic import to_sympy

        return to_sympy(self.polynomial, self._symbols)

    @property
    def minimize(self) -> Domain:
        """The set X."""
        from exactspp.model.domain import Domain

        return Domain._of_side(self.sides[0], self._symbols)

    @property
    def maximize(self) -> Domain | None:
        """The set Y, or None if there is no maximiser."""
        from exactspp.model.domain import Domain

        return None if self.is_minimisation else Domain._of_side(self.sides[1], self._symbols)

    @property
    def _symbols(self) -> tuple[Any, ...]:
        """What `to_sympy` needs to answer in the caller's own symbols."""
        return self._given or self.names

    @property
    def ring(self) -> Ring:
        return self.polynomial.context()

    @property
    def size(self) -> int:
        """The number of variables of both players."""
        return len(self.names)

    @property
    def is_minimisation(self) -> bool:
        """Whether there is no maximiser."""
        return not self.sides[1].variables

    def opponent(self, side: Side) -> Side:
        return self.sides[1 - side.index]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Problem) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def _key(self) -> tuple[object, ...]:
        sets = [
            (
                side.variables,
                frozenset(str(h / h.leading_coefficient()) for h in side.equalities if h),
                frozenset(str(g / abs(g.leading_coefficient())) for g in side.inequalities if g),
            )
            for side in self.sides
        ]
        return self.names, str(self.polynomial), *sets

    @property
    def _label(self) -> str:
        """The name on one line, with escapes for control characters, or "" if there is none."""
        return escaped(self.name or "")

    @property
    def _heading(self) -> str:
        """The name, quoted so that it cannot pass for a verdict."""
        return f'Problem "{self._label}"'

    def __str__(self) -> str:
        lines = [self._heading] if self.name else []
        lines.append(f"F = {text(self.polynomial, self.names)}")
        for side, verb in zip(self.sides, ("minimised", "maximised"), strict=True):
            if side.variables:
                names = ", ".join(self.names[i] for i in side.variables)
                rules = [f"{text(h, self.names)} = 0" for h in side.equalities]
                rules += [f"{text(g, self.names)} >= 0" for g in side.inequalities]
                where = ", ".join(rules) or "no constraints"
                lines.append(f"{verb} over {side.letter} = ({names}) with {where}")
        return "\n".join(lines)

    def _repr_markdown_(self) -> str:
        from exactspp.reports.notebook import problem_markdown

        return problem_markdown(self)

    def __repr__(self) -> str:
        counts = " + ".join(str(len(side.variables)) for side in self.sides)
        return f"<Problem {self._label or 'without a name'}: {counts} variables>"
