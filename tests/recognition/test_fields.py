from flint import arb, arb_poly, fmpq, fmpq_poly, fmpz_poly

from exactspp.model.precision import precision
from exactspp.recognition.fields import guess_element, guess_field
from exactspp.recognition.rationals import guess_rational, simplest_between


def digits(numbers):
    def compute(bits):
        with precision(bits + 64):
            return numbers()

    return compute


def test_simplest_rationals():
    assert simplest_between(fmpq(314, 100), fmpq(315, 100)) == fmpq(22, 7)
    assert simplest_between(fmpq(-34, 100), fmpq(-33, 100)) == fmpq(-1, 3)
    assert simplest_between(fmpq(-1), fmpq(5)) == 0


def test_a_rational_is_guessed_only_if_it_is_no_accident():
    with precision(300):
        assert guess_rational(arb(123456) / 789, 256) == fmpq(123456, 789)
        assert guess_rational(arb.pi(), 256) is None


def test_one_field_for_several_numbers():
    guess = guess_field(digits(lambda: [arb(2).sqrt(), arb(1) / 3, arb(5).root(3)]))
    field, (a, b, c) = guess.confirmed(0)
    assert guess.modulus.degree() == 6
    assert [field.reduce(p) for p in (a**2, 3 * b, c**3)] == [2, 1, 5]
    assert field.sign(a) == 1


def test_rationals_need_no_field_and_pi_has_none():
    assert guess_field(digits(lambda: [arb(7) / 3])).modulus == fmpz_poly([0, 1])
    assert guess_field(digits(lambda: [arb.pi()])) is None


def test_elements_of_one_field_are_found_whatever_their_length():
    alpha, modulus = digits(lambda: arb(2).root(7)), fmpz_poly([-2, 0, 0, 0, 0, 0, 0, 1])
    for coefficients in ([1, 0, 3], [fmpq(1, 7), -5, 0, 0, 0, 0, 1], [3**30, 1, 0, fmpq(2, 5**9)]):
        element = fmpq_poly(coefficients)
        number = digits(lambda element=element: arb_poly(element)(arb(2).root(7)))
        assert guess_element(number, alpha, modulus) == element
    assert guess_element(digits(lambda: arb(3).sqrt()), alpha, modulus) is None
