import pytest
import sympy

import exactspp as spp


def typeset(objective, *constraints, names=("x", "y")):
    return spp.Problem(objective, spp.Domain(list(names), list(constraints)))._repr_markdown_()


@pytest.mark.parametrize(
    ("objective", "source"),
    [
        ("100*(y - x^2)^2 + (1 - x)^2", "100(y-x^{2})^{2}+(1-x)^{2}"),
        ("0.50*x - 2.5e-7*y + 1/3", r"0.50x-2.5\times 10^{-7}y+\tfrac{1}{3}"),
        ("x/(1 + y)", r"\dfrac{x}{1+y}"),
        ("x*y/2/(1 + y)*x", r"\dfrac{x\cdot y}{2(1+y)}x"),
        ("1/2*(x + y)", r"\tfrac{1}{2}(x+y)"),
        ("x*2*3^2", r"x\cdot 2\cdot 3^{2}"),
        ("x - (y - 1) - (-x)", "x-(y-1)-(-x)"),
        ("-(x + y)^2", "-(x+y)^{2}"),
        ("(-x)^2 + (x^2)^(1/3)", "(-x)^{2}+(x^{2})^{1/3}"),
        ("x^0.67*y^-2", r"x^{0.67}\cdot y^{-2}"),
        ("sqrt(x)^2 + 1e-5^2", r"(\sqrt{x})^{2}+(10^{-5})^{2}"),
        ("abs(x - y)^2", r"\lvert x-y\rvert ^{2}"),
        ("2*max(0, x)^2", r"2(\max (0,x))^{2}"),
        ("max(x, max(y, 1), 2*x)", r"\max (x,\max (y,1),2x)"),
    ],
)
def test_a_formula_is_typeset_as_it_was_written(objective, source):
    assert f"={source},\n" in typeset(objective)


def test_a_set_keeps_its_comparisons_and_chains():
    text = typeset("x", "(x - 1)^2 + (y - 2)^2 <= 9", "0 <= x <= y")
    assert r"(x-1)^{2}+(y-2)^{2}\le 9;0\le x\le y" in text


def test_a_slash_does_not_seem_to_reach_the_next_factor():
    long = " + ".join(f"{k}*x^{k}" for k in range(2, 20))
    assert "+19x^{19})/y)" in typeset(f"({long})/y*x").replace(" \\cr\n&\\quad ", "")


def test_a_formula_that_doubles_at_each_level_is_abridged():
    value = t = sympy.Symbol("t")
    for _ in range(50):
        twice = sympy.Add(sympy.Mul(value, t, evaluate=False), value, evaluate=False)
        value = sympy.Abs(twice, evaluate=False)
    text = spp.Problem(value, spp.space(t))._repr_markdown_()
    assert "The dots stand for" in text and len(text) < 50_000
