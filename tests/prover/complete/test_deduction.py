from prover.goals import ONE, A, B, confines, given

from exactspp.algebra.drafts import Sum, Term
from exactspp.algebra.numbering import FactList
from exactspp.prover.complete.deduction import Deduction
from exactspp.prover.complete.pins import find_pins


def test_a_chain_keeps_only_the_steps_and_zeros_that_its_end_needs():
    facts = given(inequalities=[-(A**2) - B**4 - (A * B) ** 2])
    known = FactList.of(facts)
    deduction, (gain,) = Deduction(known), known.inequalities
    deduction.add(Sum.of([Term.multiple(ONE, gain), *map(Term.square, (A * B, A, B**2))]))
    first, product, _, power = deduction.known.equalities
    deduction.add(Sum.of([Term.square(A * B)], [(product, -A * B)]))
    deduction.add(Sum.of([Term.square(B)], [(power, -ONE)]))
    assert deduction.zero == {gain: first}
    pins = deduction.known.attached_pins(find_pins(deduction.known.facts, range(2)))
    chain = known.numbered_confinement(pins)
    assert chain.zeros == ((2, 0), (3, 0)) and chain.then.then.groups == ((0,), (2,))
    assert confines(chain, facts)
