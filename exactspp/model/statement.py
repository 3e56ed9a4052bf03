"""The statement of a saddle point problem, in exact rationals."""

from dataclasses import dataclass

from exactspp.model.names import escaped, shown
from exactspp.model.polynomials import Poly, Ring, fingerprint, text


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


@dataclass(eq=False, repr=False)
class Statement:
    """Find (x*, y*) in X × Y with F(x*, y) ≤ F(x*, y*) ≤ F(x, y*) for all x in X and y in Y.

    Two are equal if they differ only in name, and in the order, repetition and scaling of their
    constraints.
    """

    name: str | None
    names: tuple[str, ...]  # the minimiser's variables, then the maximiser's
    polynomial: Poly  # F
    sides: tuple[Side, Side]
    squared: tuple[Poly, ...] = ()  # F was written with their squares; only a hint to the prover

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

    @property
    def shown_names(self) -> list[str]:
        """The variables' names as they are printed."""
        return list(map(shown, self.names))

    @property
    def label(self) -> str:
        """The name on one line, with escapes for control characters, or "" if there is none."""
        return escaped(self.name or "")

    @property
    def heading(self) -> str:
        """The name, quoted so that it cannot pass for a verdict."""
        return f'Problem "{self.label}"'

    def opponent(self, side: Side) -> Side:
        return self.sides[1 - side.index]

    def __eq__(self, other: object) -> bool:
        # The lengths come first, since the key of a long constraint is costly.
        if not isinstance(other, Statement) or self._lengths() != other._lengths():
            return False
        plain = (self.names, self.polynomial, self.sides) == (
            other.names,
            other.polynomial,
            other.sides,
        )
        return plain or self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def __str__(self) -> str:
        names = self.shown_names
        lines = [self.heading] if self.name else []
        lines.append(f"F = {text(self.polynomial, names)}")
        for side, verb in zip(self.sides, ("minimised", "maximised"), strict=True):
            if side.variables:
                own = ", ".join(names[i] for i in side.variables)
                rules = [f"{text(h, names)} = 0" for h in side.equalities]
                rules += [f"{text(g, names)} >= 0" for g in side.inequalities]
                where = ", ".join(rules) or "no constraints"
                lines.append(f"{verb} over {side.letter} = ({own}) with {where}")
        return "\n".join(lines)

    def _lengths(self) -> set[int]:
        return {len(g) for side in self.sides for g in side.constraints if g}

    def _key(self) -> tuple[object, ...]:
        sets = [
            (
                side.variables,
                frozenset(fingerprint(h / h.leading_coefficient()) for h in side.equalities if h),
                frozenset(
                    fingerprint(g / abs(g.leading_coefficient())) for g in side.inequalities if g
                ),
            )
            for side in self.sides
        ]
        return self.names, fingerprint(self.polynomial), *sets
