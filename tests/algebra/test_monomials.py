from exactspp.algebra.monomials import coefficients, degree_in, monomials
from exactspp.model.polynomials import ring


def test_some_variables_may_be_read_as_coefficients():
    x, y, a = ring(3).gens()
    poly = (a + 1) * x * y + a**3
    assert coefficients(poly, 2) == {(0, 1): a + 1, (): a**3}
    assert (degree_in(poly, [0, 1]), degree_in(poly, [2]), degree_in(0 * x, [0])) == (2, 3, 0)


def test_monomials_come_lowest_first():
    assert monomials([1, 3], 2) == [(), (1,), (3,), (1, 1), (1, 3), (3, 3)]
