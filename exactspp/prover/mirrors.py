"""Ties that come from a symmetry, such as x and -x where F is even.

A point known by an enclosure allows no exact second zero. So prove its own half of the set, where
it is the only zero, and reflect that proof onto the other half.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from exactspp.algebra.cofactors import absorbing, dropped, unreduced_sum, with_cofactors
from exactspp.algebra.rewriting import replacing, rewritten_identity
from exactspp.checker.facts import Facts, at
from exactspp.checker.proofs import Identity, Refutation, Split
from exactspp.model.polynomials import Poly, embed
from exactspp.model.statement import Side, Statement
from exactspp.prover.identities.scalars import approx_floats

_SAME = 1e-7


@dataclass(frozen=True)
class Mirror:
    """An involution of the displacements that keeps the goal and permutes the constraints."""

    reflect: Callable[[Poly], Poly]
    divider: Poly  # positive at the point, and negated by the reflection
    equalities: Sequence[tuple[int, int]]  # the number and the sign of each one's image
    inequalities: Sequence[int]
    drift: Sequence[Poly]  # reflecting adds these times the constants' equations to the goal

    def completed(self, facts: Facts, half: Refutation) -> Refutation:
        """Return a refutation of the facts, from one of the facts and `divider` ≥ 0."""
        target, source = facts.cases(self.divider)
        return Split(self.divider, self._image(source, target, half), half)

    def _image(self, source: Facts, target: Facts, refutation: Refutation) -> Refutation:
        if isinstance(refutation, Identity):
            return self._identity(source, target, refutation)
        old, new = refutation.polynomial, self.reflect(refutation.polynomial)
        negative, nonnegative = zip(source.cases(old), target.cases(new), strict=True)
        return Split(
            new,
            self._image(*negative, refutation.negative),
            self._image(*nonnegative, refutation.nonnegative),
        )

    def _identity(self, source: Facts, target: Facts, identity: Identity) -> Identity:
        """What the constants' equations alone made vanish needs multipliers once reflected."""
        constants, count, numbers = source.constants, len(self.equalities), self.inequalities
        renumbered = dict(enumerate(numbers))
        vanished = dropped(constants, unreduced_sum(source, identity))
        exact = with_cofactors(source, identity, [-cofactor for cofactor in vanished])
        image = rewritten_identity(exact, self.reflect, lambda i: renumbered.get(i, i))
        multipliers = list(image.multipliers)
        for old, (new, sign) in enumerate(self.equalities):
            multipliers[new] = sign * image.multipliers[old]
        drifts = [*[()] * (count + len(numbers)), self.drift]
        return absorbing(target, replace(image, multipliers=tuple(multipliers)), drifts)


def mirrors(
    problem: Statement, side: Side, facts: Facts, point: Sequence[Poly], ties: Sequence[np.ndarray]
) -> list[Mirror] | None:
    """Return mirrors whose dividers, the first outermost, cut off all the ties; else None."""
    constants, found = facts.constants, list[Mirror]()
    own = np.array(approx_floats(constants, [point[i] for i in side.variables]))
    while ties:
        k = int(np.argmax(np.abs(ties[0] - own)))
        images = _signed_permutation(own, ties[0])
        mirror = _mirror(problem, side, facts, point, images, k) if images else None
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
    problem: Statement,
    side: Side,
    facts: Facts,
    point: Sequence[Poly],
    images: Sequence[tuple[int, int]],
    k: int,
) -> Mirror | None:
    """Confirm a symmetry exactly. Its divider is coordinate k minus the image of that."""
    constants, variables = facts.constants, side.variables
    moved = [point[i] + constants.ring.gen(i) for i in variables]
    reflect = replacing(
        {i: sign * moved[j] - point[i] for i, (j, sign) in zip(variables, images, strict=True)}
    )
    others = {i: point[i] for i in problem.opponent(side).variables}
    loss = side.sign * replacing(others)(embed(problem.polynomial, constants.ring))
    goal = at(loss, constants, variables, [point[i] for i in variables])
    goal -= at(loss, constants, variables, moved)
    signed = [sign * h for h in facts.equalities for sign in (1, -1)]
    stated = list(facts.inequalities[: len(side.inequalities)])
    try:
        equalities = [signed.index(reflect(h)) for h in facts.equalities]
        inequalities = [stated.index(reflect(g)) for g in stated]
    except ValueError:
        return None
    if reflect(goal) != goal or len({n // 2 for n in equalities}) < len(equalities):
        return None
    return Mirror(
        reflect,
        moved[k] - reflect(moved[k]),
        [(n // 2, -1 if n % 2 else 1) for n in equalities],
        inequalities,
        [cofactor - reflect(cofactor) for cofactor in dropped(constants, goal)],
    )
