import json

import pytest

import exactspp as spp


def certified(objective, *constraints):
    problem = spp.Problem(objective, spp.Domain(["x"], list(constraints)))
    result = spp.solve(problem)
    return result.certificate, str(spp.verify(result.certificate, problem).problem).splitlines()


def test_the_certificate_has_the_graph_and_no_expansion():
    certificate, printed = certified("(x - 0.5)^8", "1 <= x <= 2")
    stated = json.loads(certificate.text)["problem"]
    assert stated["nodes"][stated["objective"]]["exponent"] == "8"
    assert {"terms": {"x": "1", "1": "-0.5"}} in stated["nodes"] and "x^7" not in str(stated)
    assert printed == ["F = (x - 0.5)^8", "minimised over x with 1 <= x <= 2"]


@pytest.mark.parametrize(
    ("objective", "constraint", "printed"),
    [
        ("(x - 1)^2 + 0*abs(x)", "2 <= x", ["F = x^2 - 2*x + 1", "2 <= x; x <= 3"]),
        ("(x - 1)^2", "2 + abs(x) - abs(x) <= x", ["F = (x - 1)^2", "x - 2 >= 0; x <= 3"]),
    ],
)
def test_only_a_formula_in_which_a_definition_cancels_is_multiplied_out(
    objective, constraint, printed
):
    _, (first, second) = certified(objective, constraint, "x <= 3")
    assert [first, second.partition(" with ")[2]] == printed
