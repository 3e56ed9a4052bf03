from prover.goals import A, B, negation

from exactspp.moments.table import key
from exactspp.prover.identities.builder import Builder, Template
from exactspp.prover.identities.products import Moments


def test_the_estimate_is_the_size_of_a_dense_program():
    builder = Builder(negation(A**4 + A + B, [1 - A**2 - B**2], [A * B - 1]))
    template = Template((1,), ((), (0,)), 2)
    ansatz = builder.build(template)
    assert builder.unknowns(template) + 1 == len(ansatz.places) + len(ansatz.multiples)


def test_an_even_polynomial_gets_a_block_for_each_parity():
    ansatz = Builder(negation(A**4 + B**4 + 1)).build(Template((0,), ((),), 4))
    assert ansatz.sizes == (1, 3, 1, 1, 1)


def test_a_template_grows_by_what_is_violated_and_drops_what_was_idle():
    builder = Builder(negation(A + B, [A, B, 1 - A]))
    moments = Moments({key(()): 1, key((0,)): -1, key((1,)): 1})
    grown = builder.grown(Template((3,), ((),), 1, demanded=((2,),)), moments)
    assert grown.demanded == ((0,),)
