"""Ties that come from a symmetry, such as x and -x where F is even.

A point known by an enclosure allows no exact second zero. So prove its own half of the set, where
it is the only zero, and reflect that proof onto the other half.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from exactspp.algebra.cofactors import transported
from exactspp.algebra.drafts import Combination, Equality, Inequality, assumed, either
from exactspp.algebra.layout import goal_of
from exactspp.algebra.numbering import FactList
from exactspp.algebra.rewriting import replacing
from exactspp.checker.facts import Facts, improvement
from exactspp.checker.proofs import Refutation
from exactspp.model.constants import Constants
from exactspp.model.polynomials import Poly
from exactspp.model.statement import Side, Statement
from exactspp.prover.identities.scalars import approx_floats
from exactspp.prover.sets import KnownSet

_SAME = 1e-7


@dataclass(frozen=True)
class Mirror:
    """An involution of the displacements that keeps the goal and permutes the constraints."""

    reflect: Callable[[Poly], Poly]
    divider: Poly  # positive at the point, and negated by the reflection

    def completed(self, constants: Constants, whole: Facts, half: Refutation) -> Refutation:
        """Return a refutation of some unreduced facts, from one of those and `divider` ≥ 0."""
        before = whole.with_nonnegative([self.divider])
        after = replace(
            before,
            equalities=tuple(map(self.reflect, before.equalities)),
            inequalities=tuple(map(self.reflect, before.inequalities)),
        )
        image = transported(constants, before, after, half, self.reflect)
        given = FactList.of(replace(whole, constants=constants))
        own = assumed(constants, self.divider, is_strict=False)
        other = own.opposite()
        reflected = FactList(
            constants,
            tuple(self._equality_image(h, given) for h in given.equalities),
            (*(self._image(g, given) for g in given.inequalities), other),
        )
        cases = (own, given.plus(own).attached(half)), (other, reflected.attached(image))
        return given.numbered(either(*cases))

    def _image(self, fact: Inequality, given: FactList) -> Inequality:
        poly = self.reflect(fact.polynomial)
        return next(g for g in (fact, *given.inequalities) if g.polynomial == poly)

    def _equality_image(self, fact: Equality, given: FactList) -> Equality:
        poly, one = self.reflect(fact.polynomial), given.constants.ring.constant(1)
        same = next(h for h in given.equalities if poly in (h.polynomial, -h.polynomial))
        return Combination(poly, multipliers={same: one if same.polynomial == poly else -one})


def unreduced(problem: Statement, side: Side, constants: Constants, point: Sequence[Poly]) -> Facts:
    """Return the facts of a better reply with nothing dropped, which a symmetry just permutes."""
    return improvement(problem, side, replace(constants, equations=()), point)


def mirrors(
    constants: Constants,
    known: KnownSet,
    whole: Facts,
    point: Sequence[Poly],
    ties: Sequence[np.ndarray],
) -> list[Mirror] | None:
    """Return mirrors whose dividers, the first outermost, cut off all the ties; else None."""
    side, found = known.side, list[Mirror]()
    own = np.array(approx_floats(constants, [point[i] for i in side.variables]))
    while ties:
        k = int(np.argmax(np.abs(ties[0] - own)))
        # A tie does not tell whether a coordinate that is 0 changes its sign.
        signs = (np.where(np.isin(side.variables, [*g]), -1, 1) for g in known.sign_changes)
        flips = (s.tolist() for s in signs if np.abs(s * own - ties[0]).max() < _SAME)
        images = [*enumerate(next(flips, ()))] or _signed_permutation(own, ties[0])
        mirror = _mirror(side, whole, point, images, k) if images else None
        if mirror is None or any(mirror.reflect(m.divider) != m.divider for m in found):
            return None
        (j, sign), flip = images[k], 1 if own[k] > ties[0][k] else -1
        found.append(replace(mirror, divider=flip * mirror.divider))
        ties = [tie for tie in ties if flip * (tie[k] - sign * tie[j]) > -_SAME]
    return found


def _signed_permutation(own: np.ndarray, tie: np.ndarray) -> list[tuple[int, int]]:
    """Return for each i the j and the sign with tie[i] = sign·own[j], if that is an involution."""
    images = []
    for i, value in enumerate(tie):
        matches = np.flatnonzero(np.abs(np.abs(own) - abs(value)) < _SAME).tolist()
        if not matches:
            return []
        j = i if i in matches else matches[0]
        images.append((j, 1 if abs(own[j] - value) < 2 * _SAME else -1))
    return images if all(images[j] == (i, sign) for i, (j, sign) in enumerate(images)) else []


def _mirror(
    side: Side, whole: Facts, point: Sequence[Poly], images: Sequence[tuple[int, int]], k: int
) -> Mirror | None:
    """Confirm a symmetry exactly. Its divider is coordinate k minus the image of that."""
    variables, goal = side.variables, whole.inequalities[goal_of(whole)]
    moved = [point[i] + whole.constants.ring.gen(i) for i in variables]
    reflect = replacing(
        {i: sign * moved[j] - point[i] for i, (j, sign) in zip(variables, images, strict=True)}
    )
    signed = [sign * h for h in whole.equalities for sign in (1, -1)]
    if reflect(goal) != goal or any(reflect(h) not in signed for h in whole.equalities):
        return None
    if any(reflect(g) not in whole.inequalities for g in whole.inequalities if g is not goal):
        return None
    return Mirror(reflect, moved[k] - reflect(moved[k]))
