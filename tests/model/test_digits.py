import pytest
from checker.building import (
    certificate,
    check,
    constants,
    guarantee,
    identity,
    player,
    reply,
    times,
)
from flint import fmpq
from prover.goals import ENCLOSED, FIELD, ROOT, THREE, TWO

from exactspp.model import limits
from exactspp.model.digits import Number

ONE = ROOT**0


@pytest.mark.parametrize(
    ("number", "text"),
    [
        (Number(FIELD, 1 - ROOT / 10**22), "0.999999999999999..."),
        (Number(FIELD, -1 - ROOT / 10**22), "-1.00000000000000..."),
        (Number(FIELD, 1 - ROOT / 10**99), "1.00000000000000 +/- 1e-30"),
        (Number(ENCLOSED, -10 * TWO**2 * THREE**2), "-60.0000000000000 +/- 1e-29"),
        (Number(FIELD, ROOT / 10**400), "1.41421356237309...e-400"),
        (Number(FIELD, ONE - fmpq(1, 10**999)), "0.999999999999999..."),
        (Number(FIELD, ONE * -25 / 10**400), "-2.5e-399"),
        (Number(FIELD, ONE * 2**80), "1.20892581961462...e24"),
        (Number(FIELD, -ROOT * 10**14), "-1.41421356237309...e14"),
        (Number(FIELD, ONE * 10**20000), "1.00000000000000e20000 +/- 1e19970"),
        (Number(FIELD, ONE / 1600), "0.000625"),
    ],
)
def test_digits_before_dots_are_the_numbers_own(number, text):
    assert str(number) == text


def test_a_huge_number_is_printed_without_being_written_out(monkeypatch):
    monkeypatch.setattr(limits, "CHECK_STEPS", 0)
    large = constants(
        [f"#1^2 - 2{'0' * 4000}", "#2"], [(f"14{'0' * 1999}", f"15{'0' * 1999}"), ("-1", "1")]
    )
    proof = guarantee("x", "0", [reply("#1^200")] * 50, ["1/50"] * 50, identity([], times("1", 0)))
    document = certificate(
        "1", player("x"), player("y"), "bounds", guarantees=[proof | {"constants": large}]
    )
    assert "y = 1.26765060022822...e400030 with weight 1/50" in str(check(document))
