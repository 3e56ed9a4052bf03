"""What is known of the places where an inequality only just holds."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from operator import mul

from exactspp.checker.facts import Facts
from exactspp.model.polynomials import Poly, total

Zero = Mapping[int, Poly]  # a point where the facts hold but for the strict one, which is 0


@dataclass(frozen=True)
class LagrangeMultipliers:
    """Exact Lagrange multipliers: the goal's gradient at 0 is minus that of their combination."""

    equalities: tuple[Poly, ...]
    inequalities: dict[int, Poly]

    def combination(self, facts: Facts) -> Poly:
        """Return the sum of the facts, each times its multiplier."""
        parts = [*map(mul, self.equalities, facts.equalities)]
        parts += [value * facts.inequalities[j] for j, value in self.inequalities.items()]
        return total(facts.constants.ring, parts)


@dataclass(frozen=True)
class Tightness:
    """Every term of an identity must vanish at the zeros, which the search has to be told."""

    zeros: Sequence[Zero] = ()  # the origin first, if the other two are given
    flat: Sequence[Zero] = ()  # directions in the set along which the goal has no quadratic term
    lagrange: LagrangeMultipliers | None = None  # for a point that is known by an enclosure


SLACK = Tightness()  # no zero is known
