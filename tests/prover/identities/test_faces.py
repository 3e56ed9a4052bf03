from flint import fmpq
from prover.goals import FIELD, ONE, ROOT, A, B, T, last_margin, negation, plain_ansatz

from exactspp.algebra.monomials import from_coefficients
from exactspp.prover.identities.faces import guessed_faces, vanishing_at


def basis_of(ansatz):
    return [from_coefficients(ansatz.facts.constants, b) for b in ansatz.shapes[1].basis]


def test_a_basis_is_cut_down_to_vanish_at_a_zero():
    ansatz = plain_ansatz(negation((A - 2) ** 4), (), (0,), (0, 0))
    basis = basis_of(vanishing_at(ansatz, {0: 2 * ONE}))
    assert len(basis) == 2 and [b(fmpq(2), fmpq(0)) for b in basis] == [0, 0]


def test_a_zero_in_a_number_field():
    ansatz = plain_ansatz(negation((T - ROOT) ** 2, constants=FIELD), (), (0,))
    (element,) = basis_of(vanishing_at(ansatz, {0: ROOT}))
    assert element and not FIELD.reduce(element.compose(ROOT, ROOT))


def test_a_face_is_read_off_a_solution_without_margin():
    ansatz = plain_ansatz(negation((A - 3 * B) ** 2), (0,), (1,))
    margin = last_margin(ansatz)
    assert not margin.is_positive
    (element,) = basis_of(next(guessed_faces(ansatz, margin)))
    assert element / element.leading_coefficient() == A - 3 * B
