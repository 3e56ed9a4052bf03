import json

import pytest
from checker.building import changed, path_of

import exactspp as spp
from exactspp.cli import main

FORGED = changed("gap", {"proof.guarantees.0.level": "5"})


def test_a_result_its_certificate_and_their_file_give_one_text(tmp_path):
    result = spp.solve(spp.Problem("x^2 - x", spp.space(["x"])))
    result.certificate.save(tmp_path / "proof.json")
    texts = set()
    for source in result, result.certificate, tmp_path / "proof.json":
        spp.export(source, tmp_path / "Proof.v")
        texts.add((tmp_path / "Proof.v").read_text(encoding="utf-8"))
    assert len(texts) == 1 and "Theorem proved : statement." in texts.pop()


@pytest.mark.parametrize("name", ["my-proof.v", "6.v", "Proof.txt", "a.b.v", "a b.v", "_.v", ""])
def test_a_name_that_coq_would_refuse_is_refused(name, tmp_path):
    with pytest.raises(spp.InputError, match=r"such as Proof\.v"):
        spp.export(path_of("gap"), f"{tmp_path}/{name}")
    assert list(tmp_path.iterdir()) == []


def test_what_proves_nothing_is_not_exported(tmp_path):
    undecided = spp.solve(spp.Problem("x^4 - x", spp.space(["x"])), time_limit=1e-9)
    with pytest.raises(spp.InputError, match="proves nothing"):
        spp.export(undecided, tmp_path / "Proof.v")
    with pytest.raises(spp.InputError, match="not Problem"):
        spp.export(undecided.problem, tmp_path / "Proof.v")
    with pytest.raises(spp.InvalidCertificate):
        spp.export(spp.Certificate(json.dumps(FORGED)), tmp_path / "Proof.v")
    assert list(tmp_path.iterdir()) == []


def test_the_command_needs_no_coq_and_loses_nothing(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", "")
    text = path_of("gap").read_text(encoding="utf-8")
    (tmp_path / "saved.v").write_text(text)
    (tmp_path / "forged.json").write_text(json.dumps(FORGED))
    assert main(["export", "saved.v", "--output", "Proof.v"]) == 0
    written = (tmp_path / "Proof.v").read_bytes()
    assert main(["export", "forged.json", "--output", "Proof.v"]) == 1
    assert capsys.readouterr().out.startswith("Rejected: ")
    assert main(["export", "saved.v", "--output", "saved.v"]) == 2
    assert main(["export", "saved.v", "--output", "missing/Proof.v"]) == 2
    assert (tmp_path / "Proof.v").read_bytes() == written
    assert (tmp_path / "saved.v").read_text() == text


@pytest.mark.parametrize("digits", [0, -3, 1001, 2.5, "20", True, None])
def test_unusable_digits_are_refused(digits, tmp_path):
    with pytest.raises(spp.InputError, match=r"digits must be (a whole|between 1 and 1,000)"):
        spp.export(path_of("gap"), tmp_path / "Proof.v", digits=digits)
    assert list(tmp_path.iterdir()) == []


def test_the_command_takes_digits(tmp_path):
    command = ["export", str(path_of("saddle-field")), "--output", str(tmp_path / "Proof.v")]
    assert main([*command, "--digits", "0"]) == 2
    assert main([*command, "--digits", "30"]) == 0
    assert "-1.414213562373095048801688724210 <= x" in (tmp_path / "Proof.v").read_text("utf-8")
