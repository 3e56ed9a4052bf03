import pytest

import exactspp as spp
from exactspp.model.names import is_name, shown


@pytest.mark.parametrize("name", ["x_1", "μ", "λ₁", "é", "e\u0301", "цена", "价格", "가격", "𝑥"])
def test_ordinary_names_stand_as_they_are(name):
    assert is_name(name) and shown(name) == name


# Blank letters; letters like -, +, =, ^, <, | and /; a digit of another script; right-to-left.
@pytest.mark.parametrize("character", "\u3164\u115f\uffa0\u034fㅡ一ーⲺ十二ˆᐸǀノ㐅٠א")
def test_a_misleading_character_is_escaped_wherever_a_name_is_printed(character, tmp_path):
    name, escape = f"x{character}y", f"x\\u{ord(character):04x}y"
    assert shown(name) == escape
    problem = spp.Problem(f"({name} - 1)^2 - z^2", spp.space(name), spp.space("z"))
    refuted, result = spp.certify(problem, [0], [0]), spp.solve(problem)
    for text in map(str, (problem, result, refuted.claim)):
        assert escape in text and character not in text
    assert character not in result._repr_markdown_()
    assert spp.verify(result.certificate).problem == problem
