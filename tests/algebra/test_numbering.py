"""The checker judges what the numbering writes."""

import random
from math import prod

import pytest

from exactspp.algebra.drafts import Contradiction, Sum, Term, assumed, derived, either, lemma
from exactspp.algebra.numbering import FactList
from exactspp.algebra.walks import factors_in
from exactspp.checker.facts import Facts
from exactspp.checker.proofs import Identity, Split, Steps
from exactspp.checker.refutation import check_refutation
from exactspp.model.constants import Constants

CONSTANTS = Constants(2)
A, B = CONSTANTS.ring.gens()
ONE = A**0
# With 1 = 0 anything can be refuted, but an identity holds only if its numbers are right.
GIVEN = FactList.of(Facts(CONSTANTS, (A * B, ONE), (A, B + 2, A - B), frozenset([1])))
ABSURD = GIVEN.equalities[1]


def contradiction(*facts):
    """Return a true identity that uses just these inequalities."""
    positive = [g for g in facts if g.is_strict][:1]
    terms = [Term.multiple(ONE, g) for g in facts]
    excess = prod((g.polynomial for g in positive), start=ONE) + sum(g.polynomial for g in facts)
    return Contradiction(positive, Sum.of(terms, [(ABSURD, -excess)]))


def raised(fact):
    """Return the lemma fact + 1 ≥ 0."""
    total = Sum.of([Term.multiple(ONE, fact), Term.multiple(ONE)])
    return derived(CONSTANTS, fact.polynomial + 1, total)


def checked(draft, given=GIVEN):
    refutation = given.numbered(draft)
    check_refutation(given.facts, refutation)
    return refutation


def stated(refutation):
    return [step.polynomial for step in refutation.steps]


def test_only_the_lemmas_that_are_used_become_steps():
    first, second, _ = (raised(g) for g in GIVEN.inequalities)
    assert stated(checked(contradiction(raised(second), first))) == [A + 1, B + 3, B + 4]
    assert isinstance(checked(contradiction(*GIVEN.inequalities)), Identity)


def test_a_lemma_can_be_kept_though_it_is_not_used():
    first, second, _ = GIVEN.inequalities
    refutation = GIVEN.numbered(contradiction(second), keeping=[raised(raised(first))])
    check_refutation(GIVEN.facts, refutation)
    assert stated(refutation) == [A + 1, A + 2]


def test_a_long_chain_of_lemmas_is_flat():
    fact = GIVEN.inequalities[0]
    for _ in range(2000):
        fact = raised(fact)
    refutation = checked(contradiction(fact))
    assert len(refutation.steps) == 2000
    assert GIVEN.numbered(GIVEN.attached(refutation)) == refutation


def test_a_lemma_stands_before_a_split_only_if_both_cases_use_it():
    shared, own, _ = (raised(g) for g in GIVEN.inequalities)
    above = assumed(CONSTANTS, B, is_strict=False)
    below = above.opposite()
    cases = (
        (above, contradiction(shared, raised(above))),
        (below, contradiction(shared, own, below)),
    )
    refutation = checked(either(*cases))
    assert stated(refutation) == [A + 1]
    assert stated(refutation.then.negative) == [B + 3]
    assert stated(refutation.then.nonnegative) == [B + 1]


def test_a_lemma_goes_inside_another_only_if_it_rests_on_its_opposite():
    opposite = assumed(CONSTANTS, B, is_strict=True)
    fact = lemma(opposite, contradiction(raised(opposite), raised(GIVEN.inequalities[0])))
    refutation = checked(contradiction(fact))
    assert stated(refutation) == [A + 1, -B] and stated(refutation.steps[1].proof) == [B + 1]


def test_an_assumption_that_is_never_discharged_is_an_error():
    with pytest.raises(ValueError, match="not given"):
        GIVEN.numbered(contradiction(raised(assumed(CONSTANTS, B, is_strict=False))))


def random_draft(draw, present, depth):
    """Derive some lemmas, few of which get used, and then split or stop."""

    def assumption():
        poly = sum(draw.randint(-99, 99) * monomial for monomial in (ONE, A, B, A * B))
        return assumed(CONSTANTS, poly, is_strict=draw.random() < 0.5)

    present = list(present)
    for _ in range(draw.randrange(5)):
        if depth and draw.random() < 0.3:
            opposite = assumption()
            present.append(lemma(opposite, random_draft(draw, [*present, opposite], depth - 1)))
        else:
            present.append(raised(draw.choice(present)))
    if depth and draw.random() < 0.7:
        first = assumption()
        cases = (first, first.opposite())
        return either(*((g, random_draft(draw, [*present, g], depth - 1)) for g in cases))
    return contradiction(*draw.sample(present[-5:], 2), draw.choice(present))


def uses_all_that_it_adds(refutation, count):
    """Whether each lemma, and each case's assumption, is a factor somewhere after it."""
    if isinstance(refutation, Split):
        cases = refutation.negative, refutation.nonnegative
        return all(count in factors_in(c) and uses_all_that_it_adds(c, count + 1) for c in cases)
    if not isinstance(refutation, Steps):
        return True
    steps, then = refutation.steps, refutation.then
    return uses_all_that_it_adds(then, count + len(steps)) and all(
        count + k in factors_in(Steps(steps[k + 1 :], then))
        and uses_all_that_it_adds(step.proof, count + k + 1)
        for k, step in enumerate(steps)
    )


@pytest.mark.parametrize("seed", range(40))
def test_a_random_draft_is_a_proof_in_any_order_of_the_given_facts(seed):
    draw = random.Random(seed)
    draft = random_draft(draw, GIVEN.inequalities, 4)
    refutation = checked(draft)
    assert uses_all_that_it_adds(refutation, len(GIVEN.inequalities))
    assert GIVEN.numbered(GIVEN.attached(refutation)) == refutation

    spare = assumed(CONSTANTS, B**3, is_strict=False)
    shuffled = tuple(draw.sample([*GIVEN.inequalities, spare], 4))
    other = FactList(CONSTANTS, GIVEN.equalities[::-1], shuffled)
    assert checked(GIVEN.attached(refutation), other) == checked(draft, other)
