"""A chain of sums that are zero, each of which gives further equalities."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import reduce

from exactspp.algebra.drafts import Equality, Inequality, Sum, Term, ZeroSumStep
from exactspp.algebra.numbering import FactList
from exactspp.checker.facts import Facts
from exactspp.model.arithmetic import multiply
from exactspp.model.polynomials import Poly

Place = tuple[int, int]  # a term, and an element of its basis


class Deduction:
    """Some facts, to which sums add equalities."""

    def __init__(self, known: FactList) -> None:
        self.known = known
        self.zero: dict[Inequality, Equality] = {}  # the equality that says each is zero

    def add(self, total: Sum, places: Sequence[Place] | None = None, is_own: bool = False) -> None:
        """Add what is zero in the sum: all of it, or just at some places.

        It `is_own` if the checker has it already, as the pair's identity.
        """
        terms, step, fresh = total.terms, ZeroSumStep(None if is_own else total), []
        places = every(terms) if places is None else places
        zeros = Facts(self.known.constants).with_zero(_vanishing(terms, places)).equalities
        for (k, i), poly in zip(places, zeros, strict=True):
            fresh.append(equality := Equality(poly, (k, i), step=step))
            if len(weak := weak_factors(terms[k])) == 1 and terms[k].basis[i] == 1:
                self.zero.setdefault(weak[0], equality)
        self.known = replace(self.known, equalities=(*self.known.equalities, *fresh))


def every(terms: Sequence[Term]) -> list[Place]:
    return [(k, i) for k, term in enumerate(terms) for i in range(len(term.basis))]


def weak_factors(term: Term) -> list[Inequality]:
    return [g for g in term.factors if not g.is_strict]


def _vanishing(terms: Sequence[Term], places: Sequence[Place]) -> Iterator[Poly]:
    """Yield what the checker concludes to be zero at each place."""
    for k, i in places:
        yield reduce(multiply, (g.polynomial for g in weak_factors(terms[k])), terms[k].basis[i])
