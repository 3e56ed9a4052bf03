from prover.goals import ONE, A, B, confines, given, square

from exactspp.prover.complete.deduction import Deduction, Sum
from exactspp.prover.complete.pins import find_pins


def test_a_chain_keeps_only_the_steps_and_zeros_that_its_end_needs():
    facts = given(inequalities=[-(A**2) - B**4 - (A * B) ** 2])
    deduction = Deduction(facts)
    deduction.add(Sum((square(ONE, factors=(0,)), square(A * B), square(A), square(B**2)), {}))
    deduction.add(Sum((square(A * B),), {1: -A * B}))
    deduction.add(Sum((square(B),), {3: -ONE}))
    assert deduction.zero == {0: 0}
    chain = deduction.closed(find_pins(deduction.facts, range(2)))
    assert chain.zeros == ((2, 0), (3, 0)) and chain.then.then.groups == ((0,), (2,))
    assert confines(chain, facts)
