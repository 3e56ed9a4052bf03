import pytest

import exactspp as spp


def typeset(objective, *constraints, names=("x", "y")):
    problem = spp.Problem(objective, spp.Domain(list(names), list(constraints)))
    problem.written = None  # as in a certificate of version 2
    return problem._repr_markdown_()


@pytest.mark.parametrize(
    ("objective", "source"),
    [
        ("x/(1 + y)", r"\dfrac{x}{y+1}"),
        ("2*(1/x)", r"2\cdot \dfrac{1}{x}"),
        ("(x/y)^2", r"(\tfrac{x}{y})^{2}"),
        ("-sqrt(x + y)", r"-\sqrt{x+y}"),
        ("x^(3/2)", "x^{3/2}"),
        ("(x^2)^(1/3)", "(x^{2})^{1/3}"),
        ("sqrt(x)^2", r"(\sqrt{x})^{2}"),
        ("3*2^(1/3)", r"3\cdot 2^{1/3}"),
        ("abs(x - y)^3", r"\lvert x-y\rvert ^{3}"),
        ("max(x, max(y, 1), 2*x)", r"\max (x,2x,y,1)"),
        ("max(x, min(y, 1))", r"\max (x,\min (y,1))"),
        ("max(x, 2*max(y, 1))", r"\max (x,2\max (y,1))"),
    ],
)
def test_a_definition_is_typeset_in_its_place(objective, source):
    assert f"={source},\n" in typeset(objective)


def test_a_long_part_that_is_repeated_gets_a_name():
    text = typeset("x*sqrt(R) + y*sqrt(R)".replace("R", "x^2 + x*y + y^2 + x + 1"))
    assert "=xt_{1}+yt_{1}," in text
    assert "where\n\n$$\nt_{1}=\\sqrt{x^{2}+xy+y^{2}+x+1}." in text


def test_a_name_is_none_of_the_variables():
    assert "r_{1}=" in typeset("abs(" * 6 + "t" + " - 1)" * 6, names=["t"])


def test_a_wide_quotient_can_break_into_lines():
    text = typeset("x*((x + y + 1)^6/(y + 2))")
    assert "frac" not in text and ")/(y+2))" in text


def test_a_set_says_where_it_has_no_points():
    assert r"its constraints and $\sqrt{y}$ have a value" in typeset("x", "x + 0*sqrt(y) >= 0")
    assert "have a value" not in typeset("x", "abs(x) <= sqrt(2)")


def test_a_long_maximum_is_abridged_and_says_so():
    names = [f"x{k}" for k in range(100)]
    text = typeset(f"max({', '.join(names)})", names=names)
    assert r"x_{59},\ldots )" in text.replace(" \\cr\n&\\quad ", "")
    assert "too long to show" in text
