"""The lemmas that take an even root out of the facts, by raising both sides to its power."""

from collections.abc import Sequence
from dataclasses import replace
from math import comb, prod
from typing import NamedTuple

from flint import fmpq

from exactspp.algebra.cofactors import dropped
from exactspp.algebra.drafts import Inequality, Sum, Term, derived
from exactspp.algebra.monomials import affine_part, coefficients_of
from exactspp.algebra.rewriting import replacing
from exactspp.algebra.univariate import reduced_in_field
from exactspp.model.definitions import Operation
from exactspp.model.polynomials import Poly, power_of, variables_of
from exactspp.prover.formulas.case import Case, KnownCopy
from exactspp.prover.formulas.substitution import cleared, derived_from, with_cleared
from exactspp.prover.identities.scalars import approx_balls, at_origin
from exactspp.recognition.rationals import approx_log2, exactly


class _Product(NamedTuple):
    """A scalar of known sign times some inequalities, and what that expands to."""

    scalar: Poly
    sign: int
    factors: tuple[Inequality, ...]
    polynomial: Poly


class _Raised(NamedTuple):
    """A lemma, which near the origin is the fact cleared by `scale` times the root's tangent.

    At an enclosed point that holds only up to multiples of `drift`, which the checker has dropped.
    """

    lemma: Inequality
    scale: Poly
    drift: Poly


def without_root(case: Case, copy: KnownCopy) -> Case | None:
    """Return None unless the root is a factor in comparisons of products, or has its own power."""
    users, found = case.users(copy.variable), {}
    if not copy.definition.is_even_root or case.equations_with(copy.variable):
        return None
    if not set(users) <= set([case.goal] if case.balance else case.cuts):
        return None
    case = _with_signs_of_abs(case, users)
    root = _Root(case, copy)
    for fact in users:
        if (raised := root.in_comparison(fact) or root.as_power(fact)) is None:
            return None
        found[fact] = raised
    # The relation matters only to a balance, and then the goal is the only user.
    lemma, scale, drift = found[users[-1]]
    relation, constants = scale * root.tangent, case.facts.constants
    new = with_cleared(case, copy, {g: one.lemma for g, one in found.items()}, {}, relation, 1)
    if new.balance is None or not drift:
        return new
    expected = cleared(case.balanced_goal.polynomial, copy.variable, relation, 1)
    excess, cofactors = (
        affine_part(constants, lemma.whole - expected),
        dict(new.balance.cofactors),
    )
    for j, ratio in dropped(constants, drift).items():
        cofactors[j] = cofactors.get(j, 0) + ratio * (excess // drift)
    return replace(new, balance=replace(new.balance, cofactors=cofactors))


def _with_signs_of_abs(case: Case, users: Sequence[Inequality]) -> Case:
    """An absolute value is the mean of its two slacks, and so may be a factor like a root.

    Where it is zero at an enclosed point, the checker would not see that sum.
    """
    constants = case.facts.constants
    used = set().union(*(variables_of(g.polynomial) for g in users))
    half = constants.ring.constant(fmpq(1, 2))
    for copy in case.pending:
        if copy.definition.operation == Operation.ABS and copy.variable in used:
            mean = half * sum(g.polynomial for g in copy.inequalities)
            if not constants.reduce(mean - copy.value):
                terms = (Term.multiple(half, g) for g in copy.inequalities)
                case = case.knowing(derived(constants, copy.value, Sum.of(terms)))
    return case


class _Root:
    """A root T ≥ 0 with the equality h = Tᵏ - p."""

    def __init__(self, case: Case, copy: KnownCopy) -> None:
        self._case, self._copy, self._constants = case, copy, case.facts.constants
        self._degree, self._h = copy.definition.degree or 0, copy.equality.polynomial
        self._symbol = self._constants.ring.gen(copy.variable)
        self._radicand = copy.value**self._degree - self._h
        self._slope = at_origin(self._constants, self._h.derivative(copy.variable))
        self.tangent = self._h.subs({copy.variable: 0}) + self._symbol * self._slope

    def in_comparison(self, user: Inequality) -> _Raised | None:
        """From f = L - S with S ≥ 0 follows Lᵏ - Sᵏ = (f + S)ᵏ - Sᵏ, a sum of products of facts."""
        constants, copy, k = self._constants, self._copy, self._degree
        fact = user.polynomial
        n = power_of(fact, copy.variable)
        slope, power = fact // self._symbol**n, copy.value**n
        if copy.variable in variables_of(rest := fact - slope * power):
            return None
        b, other = self._product(slope), self._product(rest)
        if b is None or other is None or (b.sign, other.sign) not in ((1, -1), (-1, 1), (-1, 0)):
            return None
        own = _Product(b.scalar, b.sign, (*b.factors, *copy.inequalities * n), b.polynomial * power)
        small = own if b.sign < 0 else other
        drift = 0 * fact if constants.is_field else fact - own.polynomial - other.polynomial
        image = b.sign * (b.polynomial**k * self._radicand**n - other.polynomial**k)
        cofactor = (power**k - self._radicand**n) // self._h
        multiplier, cofactors = -b.sign * b.polynomial**k * cofactor, []
        if drift:
            if not constants.is_scalar(drift) or at_origin(constants, fact):
                return None
            image -= at_origin(constants, image)
            series = (fact - small.polynomial) ** k - small.polynomial**k
            share = (image - series - multiplier * self._h) // drift
            cofactors = [(i, c * share) for i, c in dropped(constants, drift).items()]
        terms = [
            Term.multiple(
                comb(k, i) * (-small.scalar) ** (k - i), *[user] * i, *small.factors * (k - i)
            )
            for i in range(1, k)
        ]
        lower = Sum.of(terms, [(copy.equality, multiplier)], cofactors)
        scale = (b.sign * at_origin(constants, b.polynomial * copy.value ** (n - 1))) ** (k - 1)
        return _Raised(derived_from(self._case, image, (user,) * k, lower), scale, drift)

    def as_power(self, user: Inequality) -> _Raised | None:
        """Where the root occurs only in Tᵏ, put in its radicand."""
        constants, copy, fact = self._constants, self._copy, user.polynomial
        rest = replacing({copy.variable: 2 * self._symbol - copy.value})(fact)
        before = image = zero = 0 * fact
        for n in range(power_of(fact, copy.variable) + 1):
            rest, part = divmod(rest, self._symbol)
            if n % self._degree == 0:
                before += part * copy.value**n
                image += part * self._radicand ** (n // self._degree)
            elif reduced_in_field(constants, part):
                return None
        unit, weight, terms = zero + 1, zero + 1, []
        if self._case.balance:  # then the goal needs the slope as a factor
            unit *= fmpq(2) ** (
                3 - approx_log2(exactly(approx_balls(constants, [self._slope], 64)[0]))
            )
            weight = unit * self._slope
            terms = [Term.multiple(weight - 1, user)]
        others = Sum.of(terms, [(copy.equality, weight * ((image - before) // self._h))])
        return _Raised(derived_from(self._case, weight * image, (user,), others), unit, zero)

    def _product(self, poly: Poly) -> _Product | None:
        """Write a polynomial as a scalar times lower bounds on its variables that divide it.

        Roots have those, and so has a denominator whose sign is known.
        """
        constants, bounds = self._constants, dict[int, Inequality]()
        used, gen, back = (
            {i for i in variables_of(poly) if i < constants.first},
            constants.ring.gen,
            {},
        )
        for fact in self._case.facts.inequalities:
            g = fact.polynomial
            step = g - at_origin(constants, g)
            if len(step) == step.total_degree() == 1 and step.leading_coefficient() > 0:
                (i,) = variables_of(step)
                end = gen(i) - g / step.leading_coefficient()
                if i in used - bounds.keys() and not constants.reduce(replacing({i: end})(poly)):
                    bounds[i], back[i] = fact, gen(i) + end
        if used != bounds.keys():
            return None
        parts = coefficients_of(constants, constants.reduce(replacing(back)(poly)))
        monomial, scalar = next(iter(parts.items()), ((), 0 * poly))
        if len(parts) > 1 or (sign := constants.sign(scalar)) is None:
            return None
        factors = tuple(bounds[i] for i in monomial)
        return _Product(scalar, sign, factors, prod((g.polynomial for g in factors), start=scalar))
